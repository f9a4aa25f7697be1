//! A state of the machine, as far as it decides whether the run ends.

use plkit_semantics::{Formula, Notation, RuntimeValue};

use crate::code::Code;
use crate::eval::Machine;
use crate::heap::{Env, Heap, Thunk, ThunkState, Word};
use crate::state::{Focus, Frame};
use crate::value::Whnf;

/// The thunks, frames and arguments of a state that is worth comparing.
const ROOM: usize = 100;

struct Checkpoint<'a> {
    heap: &'a Heap<'a>,
    notation: &'a mut Notation,
    room: usize,
}

/// A formula that is equal for two states only if they go on alike. It is inexact for a large one.
pub(crate) fn formula(machine: &Machine, focus: Focus, notation: &mut Notation) -> Formula {
    Checkpoint { heap: &machine.heap, notation, room: ROOM }
        .state(&machine.frames, focus)
        .unwrap_or_else(|| Formula::row([]).inexact())
}

impl Checkpoint<'_> {
    fn state(&mut self, frames: &[Frame], focus: Focus) -> Option<Formula> {
        self.room = self.room.checked_sub(frames.len())?;
        let mut parts = vec![self.focus(focus)?];
        for frame in frames {
            parts.push(Formula::row(match *frame {
                Frame::Apply(rest) => {
                    let arguments = self.heap.program.onwards(rest.next);
                    arguments
                        .map(|argument| self.closed(argument, rest.env))
                        .collect::<Option<_>>()?
                }
                Frame::Update(thunk) => vec!["update".into(), self.thunk(thunk)?],
                Frame::Left(operation, _, right) => {
                    vec![operation.name().into(), self.focus(right.focus())?]
                }
                Frame::Right(operation, left, _) => {
                    vec![self.value(left)?, operation.name().into()]
                }
                Frame::Cond(_, [yes, no]) => {
                    vec!["cond".into(), self.focus(yes.focus())?, self.focus(no.focus())?]
                }
            }));
        }
        Some(Formula::row(parts))
    }

    fn focus(&mut self, focus: Focus) -> Option<Formula> {
        match focus {
            Focus::Eval(code, env) => self.closed(code, env),
            Focus::Force(thunk) => self.thunk(thunk),
            Focus::Return(value) => self.value(value),
        }
    }

    fn thunk(&mut self, thunk: Thunk) -> Option<Formula> {
        self.room = self.room.checked_sub(1)?;
        if self.heap.as_field(thunk).is_some() {
            // A field means the same whether or not it has been computed. Its own identity is taken
            // by its name in a trace.
            return Some(self.notation.shared((thunk.identity() + 2, ()), |_| {
                Formula::row(["field".into(), Formula::code(self.heap.pin(thunk).identity())])
            }));
        }
        match self.heap.state(thunk) {
            ThunkState::Delayed(code, env) => self.closed(code, env),
            ThunkState::Running(frame) => {
                Some(Formula::row(["frame".into(), Formula::code(frame)]))
            }
            ThunkState::Done(value) => self.value(value),
        }
    }

    fn value(&mut self, value: Word) -> Option<Formula> {
        let (head, thunks) = match self.heap.whnf(value) {
            Whnf::Int(number) => return Some(number.depict(self.notation)),
            Whnf::Closure(code, env) => return self.closed(code, env),
            Whnf::Record(code) if self.heap.program.fields(code).len() > self.room => return None,
            Whnf::Record(_) => ("record", self.heap.fields(value)),
            Whnf::Spine(spine) => {
                let arguments = spine.arguments.iter().take(ROOM + 1);
                (spine.as_operation()?.name(), arguments.map(|argument| argument.thunk).collect())
            }
        };
        let parts = thunks.into_iter().map(|thunk| self.thunk(thunk));
        [Some(head.into())].into_iter().chain(parts).collect::<Option<Vec<_>>>().map(Formula::row)
    }

    /// `code`, and what `env` has for each free name of it.
    fn closed(&mut self, code: Code, env: Env) -> Option<Formula> {
        self.room = self.room.checked_sub(1)?;
        let node = &self.heap.program[code];
        let mut parts = vec![self.notation.term(&node.expr)];
        for name in node.uses.as_deref()? {
            parts.push(
                self.heap
                    .lookup(env, *name)
                    .map_or(Some("free".into()), |thunk| self.thunk(thunk))?,
            );
        }
        Some(Formula::row(parts))
    }
}
