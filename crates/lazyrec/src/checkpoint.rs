//! A state of the machine, as far as it decides whether the run ends.

use plkit_semantics::{Formula, Notation, RuntimeValue};
use plkit_values::Env;

use crate::Expr;
use crate::state::{Focus, Frame};
use crate::thunk::{State, Thunk};
use crate::value::{Head, Whnf};

/// The thunks and frames of a state that is worth comparing.
const ROOM: usize = 60;
/// The nodes of an expression in one.
const MOST_NODES: usize = 300;

struct Checkpoint<'n> {
    notation: &'n mut Notation,
    room: usize,
}

/// A formula that is equal for two states only if they go on alike. It is inexact for a large one.
pub(crate) fn formula(frames: &[Frame], focus: &Focus, notation: &mut Notation) -> Formula {
    Checkpoint { notation, room: ROOM }
        .state(frames, focus)
        .unwrap_or_else(|| Formula::row([]).inexact())
}

impl Checkpoint<'_> {
    fn state(&mut self, frames: &[Frame], focus: &Focus) -> Option<Formula> {
        self.room = self.room.checked_sub(frames.len())?;
        let mut parts = vec![match focus {
            Focus::Eval(expr, env) => self.closed(expr, env)?,
            Focus::Force(thunk) => self.thunk(thunk)?,
            Focus::Return(value) => self.value(value)?,
        }];
        for frame in frames {
            parts.push(Formula::row(match frame {
                Frame::Apply(rest) => {
                    let arguments = rest.arguments[rest.next..].iter();
                    arguments.map(|it| self.closed(it, &rest.env)).collect::<Option<_>>()?
                }
                Frame::Update(thunk) => vec!["update".into(), self.thunk(thunk)?],
                Frame::Left(operation, _, right) => {
                    vec![operation.name().into(), self.thunk(&right.thunk)?]
                }
                Frame::Right(operation, left, _) => {
                    vec![self.value(left)?, operation.name().into()]
                }
                Frame::Cond(_, [yes, no]) => {
                    vec!["cond".into(), self.thunk(&yes.thunk)?, self.thunk(&no.thunk)?]
                }
            }));
        }
        Some(Formula::row(parts))
    }

    fn thunk(&mut self, thunk: &Thunk) -> Option<Formula> {
        self.room = self.room.checked_sub(1)?;
        if thunk.as_field().is_some() {
            // A field means the same whether or not it has been computed. Its own identity is taken
            // by its name in a trace, and no object has an odd one.
            let identity = (thunk.id() + 1, thunk.downgrade());
            return Some(
                self.notation.shared(identity, |_| {
                    Formula::row(["field".into(), Formula::code(thunk.id())])
                }),
            );
        }
        match &*thunk.state() {
            State::Delayed(expr, env) => self.closed(expr, env),
            State::Running(frame) => Some(Formula::row(["frame".into(), Formula::code(frame)])),
            State::Done(value) => self.value(value),
        }
    }

    fn value(&mut self, value: &Whnf) -> Option<Formula> {
        Some(match value {
            Whnf::Int(number) => number.depict(self.notation),
            Whnf::Closure(it) => Formula::row([
                "λ".into(),
                Formula::code(&it.param),
                self.closed(&it.body, &it.env)?,
            ]),
            Whnf::Record(record) => {
                let fields = record.thunks.iter().map(|it| self.thunk(it));
                Formula::row(
                    [Some("record".into())]
                        .into_iter()
                        .chain(fields)
                        .collect::<Option<Vec<_>>>()?,
                )
            }
            Whnf::Spine(spine) => {
                let Head::Operation(operation) = spine.head else { return None };
                let arguments = spine.arguments.iter().map(|it| self.thunk(&it.thunk));
                Formula::row(
                    [Some(operation.name().into())]
                        .into_iter()
                        .chain(arguments)
                        .collect::<Option<Vec<_>>>()?,
                )
            }
        })
    }

    /// `expr`, and what `env` has for each name in it.
    fn closed(&mut self, expr: &Expr, env: &Env<Thunk>) -> Option<Formula> {
        let (mut parts, mut names) = (vec![self.notation.term(expr)], Vec::new());
        for (count, (node, _)) in expr.walk().enumerate() {
            (count < MOST_NODES).then_some(())?;
            // Looking a node up counts as work.
            self.notation.recall(node.identity());
            names.extend(node.variable().filter(|name| !names.contains(name)));
        }
        for name in names {
            parts.push(env.get(&name).map_or(Some("free".into()), |thunk| self.thunk(&thunk))?);
        }
        Some(Formula::row(parts))
    }
}
