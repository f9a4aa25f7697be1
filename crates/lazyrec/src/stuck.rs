//! What the plain evaluator does when no reduction applies.
//!
//! That is an error, except inside a function that is being shown. There the term stays as it is, so
//! `x -> div 1 0` is a result.

use plkit_diagnostics::Result;
use plkit_semantics::Run;
use plkit_values::Name;

use crate::errors;
use crate::evaluator::Evaluator;
use crate::operation::Operation;
use crate::state::{Application, Focus, Frame, Operand};
use crate::thunk::{Env, PlainHeap, Thunk};
use crate::tree::{ELIDED, Expr};
use crate::value::{Argument, Head, Whnf};

impl Evaluator<'_> {
    /// The expression `used` is a `name` that `env` does not bind.
    pub(crate) fn unbound(&self, used: &Expr, name: &Name, env: &Env, run: &Run) -> Result<Focus> {
        if !self.is_inside_function {
            return Err(errors::unbound(used, &env.names(), self.program, run));
        }
        Ok(stuck(Head::Free(name.clone()), []))
    }

    /// `thunk` is needed while it is being computed.
    pub(crate) fn cyclic(&self, thunk: Thunk, run: &Run) -> Result<Focus> {
        if !self.is_inside_function {
            let innermost_field = self.frames.iter().rev().find_map(|frame| match frame {
                Frame::Update(running) => running.field(),
                _ => None,
            });
            return Err(errors::cyclic(
                thunk.field(),
                innermost_field,
                self.span,
                self.program,
                run,
            ));
        }
        match thunk.field() {
            Some(_) => Ok(stuck(Head::Field(thunk), [])),
            None => Ok(stuck(Head::Free(ELIDED.into()), [])),
        }
    }

    /// `callee` is an integer, or is stuck itself.
    pub(crate) fn not_a_function(
        &mut self,
        callee: Whnf<Thunk>,
        mut application: Application,
    ) -> Result<Focus> {
        match callee {
            Whnf::Spine(spine) => {
                let count = application.remaining().len();
                let arguments = (0..count).map(|_| application.take_argument(self.thunks));
                Ok(Focus::Return(Whnf::Spine(spine.applied_to(arguments).into())))
            }
            Whnf::Int(number) if self.is_inside_function => {
                let argument = application.take_argument(self.thunks);
                self.push_apply(application);
                Ok(stuck(Head::Int(number), [argument]))
            }
            _ => {
                let last_argument = application.last_taken();
                Err(errors::not_a_function(&callee, &application.head, last_argument, &PlainHeap))
            }
        }
    }

    /// An operand is no integer, or the divisor is 0.
    pub(crate) fn undefined(
        &self,
        operation: Operation,
        operands: [Whnf<Thunk>; 2],
        written: [Expr; 2],
    ) -> Result<Focus> {
        if !self.is_inside_function {
            return Err(errors::undefined(operation, &operands, written.each_ref(), &PlainHeap));
        }
        let [left, right] = operands;
        let [left_written, right_written] = written;
        let arguments = [self.evaluated(left, left_written), self.evaluated(right, right_written)];
        Ok(stuck(Head::Operation(operation), arguments))
    }

    /// The `test` of a `cond` is stuck, so both branches stay.
    pub(crate) fn undecided(
        &self,
        test: Whnf<Thunk>,
        written: Expr,
        branches: [Operand; 2],
    ) -> Focus {
        let [yes, no] = branches.map(|branch| branch.delayed(self.thunks));
        stuck(Head::Operation(Operation::Cond), [self.evaluated(test, written), yes, no])
    }

    fn evaluated(&self, value: Whnf<Thunk>, written: Expr) -> Argument<Thunk> {
        Argument { thunk: self.thunks.done(value), written }
    }
}

fn stuck(head: Head<Thunk>, arguments: impl IntoIterator<Item = Argument<Thunk>>) -> Focus {
    Focus::Return(Whnf::spine(head, arguments))
}
