//! The states of the plain evaluator: a focus, and a stack of frames that wait for its value.

use std::rc::Rc;

use crate::operation::Operation;
use crate::thunk::{Env, Thunk, Thunks};
use crate::tree::Expr;
use crate::value::{Argument, Whnf};

/// What the evaluator does next.
#[derive(Clone)]
pub(crate) enum Focus {
    /// Evaluate this expression.
    Eval(Expr, Env),
    /// Get the value of this thunk.
    Force(Thunk),
    /// Give this value to the top frame.
    Return(Whnf<Thunk>),
}

/// A term with a hole, `□`, that waits for the value in focus.
pub(crate) enum Frame {
    /// `□ e₁ … eᵢ`
    Apply(Application),
    /// The value is to be remembered in this thunk.
    Update(Thunk),
    /// `operation □ right`, with the left operand as written.
    Left(Operation, Expr, Operand),
    /// `operation left □`, with both operands as written.
    Right(Operation, Whnf<Thunk>, [Expr; 2]),
    /// `cond □ yes no`, with the test as written.
    Cond(Expr, [Operand; 2]),
}

/// An application `head e₁ … eᵢ`, some of whose arguments may have been taken.
#[derive(Clone)]
pub(crate) struct Application {
    /// For error messages.
    pub(crate) head: Expr,
    /// The environment of the arguments.
    pub(crate) env: Env,
    arguments: Rc<[Expr]>,
    /// The index of the first argument of `head`. It grows when Record drops a head: in `r f x` it
    /// is 0 while the head is `r`, and 1 once the head is `f`.
    first: usize,
    /// The index of the first argument that has not been taken.
    next: usize,
}

/// An argument of an operation.
#[derive(Clone)]
pub(crate) enum Operand {
    /// It is written right after the operation. That uses it at most once, so it needs no thunk.
    Written(Expr, Env),
    /// It was passed on its own, as the `1` in `(f -> f 2) (plus 1)`.
    Passed(Argument<Thunk>),
}

/// A reduction that has been done, for a trace.
pub(crate) enum Reduction {
    /// None has been done yet.
    Start,
    Beta {
        function: Expr,
        argument: Thunk,
    },
    Record,
    Field,
    Operation(Operation),
}

impl Application {
    pub(crate) fn new(head: &Expr, arguments: &Rc<[Expr]>, env: Env) -> Self {
        Self { head: head.clone(), env, arguments: Rc::clone(arguments), first: 0, next: 0 }
    }

    /// The arguments that have not been taken.
    pub(crate) fn remaining(&self) -> &[Expr] {
        &self.arguments[self.next..]
    }

    /// The last argument that has been taken.
    pub(crate) fn last_taken(&self) -> Option<&Expr> {
        self.arguments[self.first..self.next].last()
    }

    /// Takes the next argument, as a thunk. There must be one.
    pub(crate) fn take_argument(&mut self, thunks: &Thunks) -> Argument<Thunk> {
        self.take_operand().delayed(thunks)
    }

    /// Takes the next argument, as it is written. There must be one.
    pub(crate) fn take_operand(&mut self) -> Operand {
        let written = self.arguments[self.next].clone();
        self.next += 1;
        Operand::Written(written, self.env.clone())
    }

    /// Drops the head, so that the next argument becomes the head. There must be one.
    pub(crate) fn drop_head(&mut self) {
        self.head = self.arguments[self.next].clone();
        self.next += 1;
        self.first = self.next;
    }
}

impl Operand {
    pub(crate) fn written(&self) -> &Expr {
        match self {
            Self::Written(written, _) | Self::Passed(Argument { written, .. }) => written,
        }
    }

    /// The focus that evaluates the operand.
    pub(crate) fn focus(&self) -> Focus {
        match self {
            Self::Written(expr, env) => Focus::Eval(expr.clone(), env.clone()),
            Self::Passed(argument) => Focus::Force(argument.thunk.clone()),
        }
    }

    /// The operand with a thunk of its own.
    pub(crate) fn delayed(self, thunks: &Thunks) -> Argument<Thunk> {
        match self {
            Self::Written(written, env) => {
                Argument { thunk: thunks.argument(&written, &env), written }
            }
            Self::Passed(argument) => argument,
        }
    }
}

impl Reduction {
    /// The name that the specification and a trace give it.
    pub(crate) fn name(&self) -> &'static str {
        match self {
            Self::Start => "Start",
            Self::Beta { .. } => "Beta",
            Self::Record => "Record",
            Self::Field => "Field",
            Self::Operation(operation) => operation.name(),
        }
    }
}
