//! A state of the evaluator, as far as it decides whether the run ends. If one repeats, it never does.

use plkit_semantics::{Formula, Notation, RuntimeValue};

use super::free_names::FreeNames;
use crate::state::{Focus, Frame};
use crate::thunk::{Env, Thunk};
use crate::tree::Expr;
use crate::value::{ThunkRef, ThunkState, Whnf};

/// The thunks, frames and arguments of a state that is worth comparing.
const ROOM: usize = 100;

/// A formula that is equal for two states only if they go on alike. It is inexact for a large one.
pub(super) fn formula(
    frames: &[Frame],
    focus: &Focus,
    free_names: &FreeNames,
    notation: &mut Notation,
) -> Formula {
    let mut checkpoint = Checkpoint { notation, free_names, room: ROOM };
    checkpoint.state(frames, focus).unwrap_or_else(|| Formula::row([]).inexact())
}

/// Each method gives `None` if the state is too large.
struct Checkpoint<'a> {
    notation: &'a mut Notation,
    free_names: &'a FreeNames,
    room: usize,
}

impl Checkpoint<'_> {
    fn state(&mut self, frames: &[Frame], focus: &Focus) -> Option<Formula> {
        self.room = self.room.checked_sub(frames.len())?;
        let mut parts = vec![self.focus(focus)?];
        for frame in frames {
            parts.push(self.frame(frame)?);
        }
        Some(Formula::row(parts))
    }

    fn frame(&mut self, frame: &Frame) -> Option<Formula> {
        let parts = match frame {
            Frame::Apply(application) => {
                let arguments = application.remaining().iter();
                arguments
                    .map(|argument| self.closed(argument, &application.env))
                    .collect::<Option<_>>()?
            }
            Frame::Update(thunk) => vec!["update".into(), self.thunk(thunk)?],
            Frame::Left(operation, _, right) => {
                vec![operation.name().into(), self.focus(&right.focus())?]
            }
            Frame::Right(operation, left, _) => vec![self.value(left)?, operation.name().into()],
            Frame::Cond(_, [yes, no]) => {
                vec!["cond".into(), self.focus(&yes.focus())?, self.focus(&no.focus())?]
            }
        };
        Some(Formula::row(parts))
    }

    fn focus(&mut self, focus: &Focus) -> Option<Formula> {
        match focus {
            Focus::Eval(expr, env) => self.closed(expr, env),
            Focus::Force(thunk) => self.thunk(thunk),
            Focus::Return(value) => self.value(value),
        }
    }

    fn thunk(&mut self, thunk: &Thunk) -> Option<Formula> {
        self.room = self.room.checked_sub(1)?;
        if thunk.field().is_some() {
            // A field means the same whether or not it has been computed. The notation keeps it
            // alive, so that no other thunk gets its identity. The key is the next address, since
            // the identity itself is the key of the field's name in a trace.
            let key = thunk.identity() + 1;
            return Some(self.notation.shared((key, thunk.clone()), |_| {
                Formula::row(["field".into(), Formula::code(thunk.identity())])
            }));
        }
        match thunk.state() {
            ThunkState::Delayed(expr, env) => self.closed(&expr, &env),
            ThunkState::Running(frame) => {
                Some(Formula::row(["frame".into(), Formula::code(frame)]))
            }
            ThunkState::Done(value) => self.value(&value),
        }
    }

    fn value(&mut self, value: &Whnf<Thunk>) -> Option<Formula> {
        match value {
            Whnf::Int(number) => Some(number.depict(self.notation)),
            Whnf::Closure(closure) => self.closed(&closure.function, &closure.env),
            Whnf::Record(record) => self.with_thunks("record", record.thunks.iter()),
            Whnf::Spine(spine) => {
                let thunks = spine.arguments.iter().map(|argument| &argument.thunk);
                self.with_thunks(spine.as_operation()?.name(), thunks)
            }
        }
    }

    fn with_thunks<'t>(
        &mut self,
        head: &'static str,
        thunks: impl Iterator<Item = &'t Thunk>,
    ) -> Option<Formula> {
        let mut parts = vec![head.into()];
        for thunk in thunks {
            parts.push(self.thunk(thunk)?);
        }
        Some(Formula::row(parts))
    }

    /// `expr`, and what `env` has for each free name of it.
    fn closed(&mut self, expr: &Expr, env: &Env) -> Option<Formula> {
        self.room = self.room.checked_sub(1)?;
        let mut parts = vec![self.notation.term(expr)];
        for name in self.free_names.of(expr)?.iter() {
            parts.push(match env.get(name) {
                Some(thunk) => self.thunk(&thunk)?,
                None => "free".into(),
            });
        }
        Some(Formula::row(parts))
    }
}
