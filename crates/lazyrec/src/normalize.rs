//! Reducing a result as far as possible: inside functions too, but inside records only on request.

use std::{cell::OnceCell, collections::HashSet};

use plkit_diagnostics::Result;
use plkit_semantics::{Formula, Run};
use plkit_values::{Charge, Env, Shared};

use crate::eval::Machine;
use crate::quote::{self, Quoter};
use crate::state::Focus;
use crate::thunk::Thunk;
use crate::trace::{Ambiguous, Legend, Unreported};
use crate::value::{Head, Operation, Parameter, Record, Spine, Whnf};
use crate::{Expr, checkpoint};

/// What each node of a result counts towards the memory limit, besides the node itself.
const BYTES_PER_NODE: usize = 160;

/// The normal form of `program`, with the fields of at most `records` records evaluated.
pub(crate) fn normalize(
    program: &Expr,
    env: &Env<Thunk>,
    records: Option<usize>,
    run: &mut Run,
) -> Result<Expr> {
    let mut normalizer = Normalizer {
        machine: Machine::new(program),
        outline: Outline {
            pieces: vec![Piece::AsWritten(Thunk::argument(program, env))],
            program: program.clone(),
            ambiguous: OnceCell::new(),
        },
        records,
        charge: Charge::default(),
    };
    normalizer.machine.unreported = Some(Unreported::START);
    // What can fail comes first. Showing a function may leave stuck values in shared thunks.
    let functions = normalizer.reduce((0, Vec::new()), run)?;
    normalizer.machine.lenient = true;
    for function in functions {
        normalizer.reduce(function, run)?;
    }
    normalizer.finish(run)
}

struct Normalizer<'p> {
    machine: Machine<'p>,
    outline: Outline,
    /// How many more records may have their fields evaluated, if any may.
    records: Option<usize>,
    charge: Charge,
}

/// The result so far. The first piece is the whole, and pieces name their parts by index.
struct Outline {
    pieces: Vec<Piece>,
    program: Expr,
    ambiguous: OnceCell<Ambiguous>,
}

enum Piece {
    /// Not reduced yet, or not to be reduced.
    AsWritten(Thunk),
    /// A field of a record that is being forced, which shows as more than its name.
    FieldValue(Thunk),
    Running,
    Value(Whnf),
    Elided,
    /// The number of the parameter is the index of the body.
    Fun(Parameter),
    /// With the index of the first argument.
    Spine(Shared<Spine>, usize),
    /// With the index of the first field.
    Record(Shared<Record>, usize),
}

enum Visit {
    Enter(usize),
    /// The parts of this thunk or record are done. It is held so that its identity is not reused.
    /// So are those of these fields, which have the same value.
    Leave(usize, #[expect(dead_code)] Thunk, Vec<Thunk>),
}

/// The index of a piece, and the fields that it is known to be the value of.
type Root = (usize, Vec<Thunk>);

impl Normalizer<'_> {
    /// Reduces the piece `root`, outermost and leftmost first. Unless the machine is lenient, the
    /// functions in it are left for later, and returned.
    fn reduce(&mut self, (root, fields): Root, run: &mut Run) -> Result<Vec<Root>> {
        self.machine.delivering = fields;
        let (mut visits, mut inside, mut later) =
            (vec![Visit::Enter(root)], HashSet::new(), vec![]);
        while let Some(visit) = visits.pop() {
            let index = match visit {
                Visit::Enter(index) => index,
                Visit::Leave(identity, _, fields) => {
                    for field in fields {
                        self.machine.shown.remove(&field.id());
                    }
                    inside.remove(&identity);
                    continue;
                }
            };
            let thunk = match &self.outline.pieces[index] {
                // Reducing something inside itself would never end.
                Piece::AsWritten(thunk) if inside.contains(&thunk.id()) => continue,
                Piece::AsWritten(thunk) | Piece::FieldValue(thunk) => thunk.clone(),
                Piece::Value(value) => Thunk::done(value.clone()),
                _ => continue,
            };
            self.outline.pieces[index] = Piece::Running;
            let outline = &self.outline;
            let value = self.machine.force(&thunk, run, |last, machine, focus, run| {
                outline.report(&last, (index, machine, focus), run);
            })?;
            let mut fields = std::mem::take(&mut self.machine.delivering);
            let identity = if let Whnf::Record(record) = &value { record.id() } else { thunk.id() };
            let (piece, parts) = match value {
                Whnf::Closure(_) | Whnf::Spine(_) if !self.machine.lenient => {
                    later.push((index, std::mem::take(&mut fields)));
                    (Piece::Value(value), Vec::new())
                }
                _ if inside.contains(&identity) => (Piece::Elided, Vec::new()),
                _ => self.open(value),
            };
            self.outline.pieces[index] = piece;
            self.charge.set(self.outline.pieces.len() * BYTES_PER_NODE);
            if !parts.is_empty() {
                inside.insert(identity);
                fields
                    .retain(|field| self.machine.lenient && self.machine.shown.insert(field.id()));
                visits.push(Visit::Leave(identity, thunk, fields));
                visits.extend(parts.into_iter().rev().map(Visit::Enter));
            }
        }
        Ok(later)
    }

    /// The piece for `value`, and those of its parts that are to be reduced.
    fn open(&mut self, value: Whnf) -> (Piece, Vec<usize>) {
        let pieces = &mut self.outline.pieces;
        let first = pieces.len();
        match &value {
            Whnf::Closure(closure) => {
                let parameter = Parameter { name: closure.param.clone(), number: first };
                let env = parameter.bind(&closure.env);
                pieces.push(Piece::AsWritten(Thunk::argument(&closure.body, &env)));
                (Piece::Fun(parameter), vec![first])
            }
            Whnf::Spine(spine) => {
                pieces.extend(spine.in_order().into_iter().map(|it| Piece::AsWritten(it.thunk)));
                let is_cond = matches!(spine.head, Head::Operation(Operation::Cond));
                let is_branch = |index: &usize| is_cond && matches!(index - first, 1 | 2);
                let parts = (first..pieces.len()).filter(|index| !is_branch(index)).collect();
                (Piece::Spine(spine.clone(), first), parts)
            }
            Whnf::Record(record) if !self.machine.lenient && !record.fields.is_empty() => {
                match &mut self.records {
                    None => (Piece::Value(value), Vec::new()),
                    Some(0) => (Piece::Elided, Vec::new()),
                    Some(records) => {
                        *records -= 1;
                        pieces.extend(record.thunks.iter().cloned().map(Piece::FieldValue));
                        (Piece::Record(record.clone(), first), (first..pieces.len()).collect())
                    }
                }
            }
            Whnf::Int(_) | Whnf::Record(_) => (Piece::Value(value), Vec::new()),
        }
    }

    fn finish(mut self, run: &mut Run) -> Result<Expr> {
        let (span, mut within_limits) = (self.machine.span, Ok(()));
        let has_room = |nodes| {
            self.charge.set(nodes * BYTES_PER_NODE);
            if within_limits.is_ok() {
                within_limits = run.step(span);
            }
            within_limits.is_ok()
        };
        let term = quote::term(None, None, has_room, |quoter| self.outline.quote(0, quoter));
        within_limits?;
        let rule = self.machine.unreported.as_ref().map_or("Result", |last| last.rule);
        run.notify(|observer| observer.state_formula(rule, span, &|_| Formula::code(&term)));
        Ok(term)
    }
}

impl Outline {
    /// Tells of the state after the `last` reduction, in which the machine is at work on a piece.
    fn report(
        &self,
        last: &Unreported,
        (piece, machine, focus): (usize, &Machine, &Focus),
        run: &mut Run,
    ) {
        run.notify(|observer| {
            observer.state_formula(last.rule, machine.span, &|notation| {
                let ambiguous = self.ambiguous.get_or_init(|| Ambiguous::of(&self.program));
                let (redex, named) = (machine.redex(focus), &mut Vec::new());
                let legend = Legend { notation, ambiguous, redex, is_defining: false, named };
                last.state((&machine.frames, focus), legend, |quoter| self.quote(0, quoter))
            });
            observer.checkpoint(machine.span, &|notation| {
                let stage = Formula::code(format_args!("{piece} {}", machine.lenient));
                Formula::row([stage, checkpoint::formula(&machine.frames, focus, notation)])
            });
        });
    }

    fn quote(&self, index: usize, quoter: &mut Quoter) -> Expr {
        quoter.node(|quoter| match &self.pieces[index] {
            Piece::AsWritten(thunk) => quoter.thunk(thunk),
            Piece::FieldValue(thunk) => quoter.content(thunk),
            Piece::Running => quoter.computation(0),
            Piece::Value(value) => quoter.value(value),
            Piece::Elided => quote::elided(),
            Piece::Fun(parameter) => {
                quoter.function(parameter, |it| self.quote(parameter.number, it))
            }
            Piece::Spine(spine, first) => {
                quoter.spine(spine, |it, index| self.quote(first + index, it))
            }
            Piece::Record(record, first) => {
                quoter.record(&record.thunks, |it, index| self.quote(first + index, it))
            }
        })
    }
}
