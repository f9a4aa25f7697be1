//! LazyRec's predefined operations.

use plkit_fiber::BinaryOp;
use plkit_lazyrec::{Expr, Form};
use plkit_values::Env;

/// The parameters around an expression, which hide operations of their names.
pub(crate) type Bound = Env<()>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Operation {
    /// `plus`, `add`, `minus`, `mult` or `div`, with FIBER's operator for it.
    Arithmetic(BinaryOp),
    Cond,
}

impl Operation {
    pub(crate) fn named(name: &str) -> Option<Self> {
        match name {
            "plus" | "add" => Some(Self::Arithmetic(BinaryOp::Add)),
            "minus" => Some(Self::Arithmetic(BinaryOp::Sub)),
            "mult" => Some(Self::Arithmetic(BinaryOp::Mul)),
            "div" => Some(Self::Arithmetic(BinaryOp::Div)),
            "cond" => Some(Self::Cond),
            _ => None,
        }
    }

    /// The operation that `expr` names, unless a parameter hides it.
    pub(crate) fn of(expr: &Expr, bound: &Bound) -> Option<Self> {
        match expr.form() {
            Form::Id(name) if bound.get(name).is_none() => Self::named(name),
            _ => None,
        }
    }

    pub(crate) fn arity(self) -> usize {
        match self {
            Self::Arithmetic(_) => 2,
            Self::Cond => 3,
        }
    }
}
