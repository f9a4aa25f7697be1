//! The states of the machine: a focus, and the frames that wait for its value.

use std::rc::Rc;

use plkit_values::Env;

use crate::Expr;
use crate::thunk::Thunk;
use crate::value::{Argument, Operation, Whnf};

/// What the machine does next.
pub(crate) enum Focus {
    Eval(Expr, Env<Thunk>),
    Force(Thunk),
    Return(Whnf),
}

/// What waits for the value in focus.
pub(crate) enum Frame {
    Apply(Application),
    Update(Thunk),
    /// `operation □ right`, with the left operand as written.
    Left(Operation, Expr, Argument),
    /// `operation left □`, with both operands as written.
    Right(Operation, Whnf, [Expr; 2]),
    /// `cond □ yes no`, with the test as written.
    Cond(Expr, [Argument; 2]),
}

/// The arguments from `next` on, which the value in focus is applied to.
pub(crate) struct Application {
    /// What has been applied so far, for messages.
    pub(crate) callee: Expr,
    pub(crate) arguments: Rc<[Expr]>,
    pub(crate) next: usize,
    pub(crate) env: Env<Thunk>,
}
