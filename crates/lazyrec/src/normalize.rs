//! Reducing a result as far as possible: inside functions too, but inside records only on request.

use std::{cell::OnceCell, collections::HashSet};

use plkit_diagnostics::Result;
use plkit_semantics::{Formula, Run};
use plkit_values::{Charge, Shared};

use crate::bound::Bound;
use crate::code::Program;
use crate::eval::Machine;
use crate::heap::{Thunk, Word};
use crate::quote::{self, Quoter};
use crate::state::Focus;
use crate::trace::{Ambiguous, Legend, Unreported};
use crate::value::{Head, Operation, Parameter, Spine, Whnf};
use crate::{Expr, Form, checkpoint};

/// What each node of a result counts towards the memory limit, besides the node itself.
const BYTES_PER_NODE: usize = 160;

/// The normal form of `program`, with the fields of at most `records` records evaluated.
pub(crate) fn normalize(program: &Program, records: Option<usize>, run: &mut Run) -> Result<Expr> {
    let mut machine = Machine::new(program, run);
    let env = machine.heap.initial_env();
    let whole = machine.heap.delay(program.main, env);
    let pieces = vec![Piece::AsWritten(machine.heap.pin(whole))];
    let outline = Outline { pieces, ambiguous: OnceCell::new() };
    let mut normalizer = Normalizer { machine, outline, records, charge: Charge::default() };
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

/// The result so far. The first piece is the whole, and pieces name their parts by index. All that
/// they refer to is pinned, or is part of something that is.
struct Outline {
    pieces: Vec<Piece>,
    ambiguous: OnceCell<Ambiguous>,
}

enum Piece {
    /// Not reduced yet, or not to be reduced.
    AsWritten(Thunk),
    /// A field of a record that is being forced, which shows as more than its name.
    FieldValue(Thunk),
    Running,
    Value(Word),
    Elided,
    /// The number of the parameter is the index of the body.
    Fun(Parameter),
    /// With the index of the first argument.
    Spine(Shared<Spine>, usize),
    /// With the index of the first field.
    Record(Word, usize),
}

enum Visit {
    Enter(usize),
    /// The parts of this thunk or record are done. So are those of these fields, which have the same
    /// value.
    Leave(Word, Vec<Thunk>),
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
                Visit::Leave(identity, fields) => {
                    for field in fields {
                        self.machine.shown.remove(&field);
                    }
                    inside.remove(&identity);
                    continue;
                }
            };
            let thunk = match self.outline.pieces[index] {
                // Reducing something inside itself would never end.
                Piece::AsWritten(thunk) if inside.contains(&thunk) => continue,
                Piece::AsWritten(thunk) | Piece::FieldValue(thunk) => thunk,
                Piece::Value(value) => self.machine.heap.done(value),
                _ => continue,
            };
            self.outline.pieces[index] = Piece::Running;
            let (outline, thunk) = (&self.outline, self.machine.heap.pin(thunk));
            let value = self.machine.force(thunk, run, &|last, machine, focus, run| {
                outline.report(&last, (index, machine, focus), run);
            })?;
            let (mut fields, heap) =
                (std::mem::take(&mut self.machine.delivering), &self.machine.heap);
            fields.iter().chain([&value]).for_each(|word| _ = heap.pin(*word));
            let identity = if let Whnf::Record(_) = heap.whnf(value) { value } else { thunk };
            let (piece, parts) = match heap.whnf(value) {
                Whnf::Closure(..) | Whnf::Spine(_) if !self.machine.lenient => {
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
                fields.retain(|field| self.machine.lenient && self.machine.shown.insert(*field));
                visits.push(Visit::Leave(identity, fields));
                visits.extend(parts.into_iter().rev().map(Visit::Enter));
            }
        }
        Ok(later)
    }

    /// The piece for `value`, and those of its parts that are to be reduced.
    fn open(&mut self, value: Word) -> (Piece, Vec<usize>) {
        let (pieces, heap) = (&mut self.outline.pieces, &mut self.machine.heap);
        let first = pieces.len();
        match heap.whnf(value) {
            Whnf::Closure(function, env)
                if let Form::Fun(name, _) = heap.program[function].expr.form() =>
            {
                let parameter = Parameter { name: name.clone(), number: first };
                let itself = heap.stuck(Head::Parameter(parameter.clone()), []);
                let (body, env) = heap.call(function, env, itself);
                let body = heap.delay(body, env);
                pieces.push(Piece::AsWritten(heap.pin(body)));
                (Piece::Fun(parameter), vec![first])
            }
            Whnf::Spine(spine) => {
                pieces.extend(
                    spine.in_order().into_iter().map(|argument| Piece::AsWritten(argument.thunk)),
                );
                let is_cond = matches!(spine.head, Head::Operation(Operation::Cond));
                let is_branch = |index: &usize| is_cond && matches!(index - first, 1 | 2);
                let parts = (first..pieces.len()).filter(|index| !is_branch(index)).collect();
                (Piece::Spine(spine, first), parts)
            }
            Whnf::Record(code)
                if !self.machine.lenient && !heap.program.fields(code).is_empty() =>
            {
                match &mut self.records {
                    None => (Piece::Value(value), Vec::new()),
                    Some(0) => (Piece::Elided, Vec::new()),
                    Some(records) => {
                        *records -= 1;
                        pieces.extend(heap.fields(value).into_iter().map(Piece::FieldValue));
                        (Piece::Record(value, first), (first..pieces.len()).collect())
                    }
                }
            }
            _ => (Piece::Value(value), Vec::new()),
        }
    }

    fn finish(mut self, run: &mut Run) -> Result<Expr> {
        let (span, mut within_limits) = (self.machine.span(), Ok(()));
        let has_room = |nodes| {
            self.charge.set(nodes * BYTES_PER_NODE);
            if within_limits.is_ok() {
                within_limits = run.step(span);
            }
            within_limits.is_ok()
        };
        let term = quote::term(&self.machine.heap, None, None, has_room, |quoter| {
            self.outline.quote(0, quoter)
        });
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
        (piece, machine, focus): (usize, &Machine, Focus),
        run: &mut Run,
    ) {
        run.notify(|observer| {
            observer.state_formula(last.rule, machine.span(), &|notation| {
                let ambiguous = self
                    .ambiguous
                    .get_or_init(|| Ambiguous::of(&machine.program[machine.program.main].expr));
                let (redex, named) = (machine.redex(focus), &mut Vec::new());
                let legend = Legend {
                    notation,
                    heap: &machine.heap,
                    ambiguous,
                    redex,
                    is_defining: false,
                    named,
                };
                last.state((&machine.frames, focus), legend, |quoter| self.quote(0, quoter))
            });
            observer.checkpoint(machine.span(), &|notation| {
                let stage = Formula::code(format_args!("{piece} {}", machine.lenient));
                Formula::row([stage, checkpoint::formula(machine, focus, notation)])
            });
        });
    }

    fn quote(&self, index: usize, quoter: &mut Quoter) -> Expr {
        quoter.node(|quoter| match &self.pieces[index] {
            Piece::AsWritten(thunk) => quoter.thunk(*thunk),
            Piece::FieldValue(thunk) => quoter.content(&Bound::Thunk(*thunk)),
            Piece::Running => quoter.computation(0),
            Piece::Value(value) => quoter.value(*value),
            Piece::Elided => quote::elided(),
            Piece::Fun(parameter) => {
                quoter.function(parameter, |quoter| self.quote(parameter.number, quoter))
            }
            Piece::Spine(spine, first) => {
                quoter.spine(spine, |quoter, index| self.quote(first + index, quoter))
            }
            Piece::Record(record, first) => quoter
                .record(&quoter.fields(*record), |quoter, index| self.quote(first + index, quoter)),
        })
    }
}
