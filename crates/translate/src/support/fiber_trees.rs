//! Building FIBER's trees.

use std::collections::BTreeSet;

use plkit_fiber::{Expr, Form, Lambda, UnaryOp};
use plkit_values::{Int, Name};

pub(crate) fn variable(name: &Name) -> Expr {
    Form::Id(name.clone()).into()
}

/// FIBER has no negative literals, so `-1` is the negation of `1`.
pub(crate) fn number(number: &Int) -> Form {
    if *number < Int::from(0) {
        Form::Unary(UnaryOp::Neg, Form::Int(-number.clone()).into())
    } else {
        Form::Int(number.clone())
    }
}

pub(crate) fn function<const N: usize>(params: [&Name; N], body: Expr) -> Form {
    Form::Fun(Lambda { params: params.into_iter().cloned().collect(), body })
}

/// `val name = init; body`
pub(crate) fn val(name: &Name, init: impl Into<Expr>, body: Expr) -> Expr {
    Form::Val(name.clone(), init.into(), body).into()
}

/// Whether it does not matter when `expr` is evaluated, because it cannot fail and reads no box.
pub(crate) fn is_atom(expr: &Expr, free_names: &BTreeSet<Name>) -> bool {
    match expr.form() {
        Form::Int(_) | Form::Bool(_) | Form::Nil | Form::Fun(_) => true,
        Form::Id(name) => !free_names.contains(name),
        _ => false,
    }
}
