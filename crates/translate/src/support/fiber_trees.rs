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

/// A copy of `form` with what `change` makes of each child, in the order of evaluation. It is `None` for
/// a form of an extension.
pub(crate) fn map_form<X, Y>(
    form: &Form<X>,
    mut change: impl FnMut(&Expr<X>) -> Expr<Y>,
) -> Option<Form<Y>> {
    let mut change_lambda = |lambda: &Lambda<Form<X>>| Lambda {
        params: lambda.params.clone(),
        body: change(&lambda.body),
    };
    Some(match form {
        Form::Fun(lambda) => Form::Fun(change_lambda(lambda)),
        Form::Rec(functions, body) => {
            let functions =
                functions.iter().map(|(name, code)| (name.clone(), change_lambda(code)));
            Form::Rec(functions.collect(), change(body))
        }
        Form::Id(name) => Form::Id(name.clone()),
        Form::Int(number) => Form::Int(number.clone()),
        Form::Bool(truth) => Form::Bool(*truth),
        Form::Unary(op, operand) => Form::Unary(*op, change(operand)),
        Form::Binary(op, left, right) => Form::Binary(*op, change(left), change(right)),
        Form::If(test, yes, no) => Form::If(change(test), change(yes), change(no)),
        Form::Tuple(elements) => Form::Tuple(elements.iter().map(change).collect()),
        Form::Proj(tuple, index) => Form::Proj(change(tuple), index.clone()),
        Form::Nil => Form::Nil,
        Form::Member(list, op) => Form::Member(change(list), *op),
        Form::Val(name, init, body) => Form::Val(name.clone(), change(init), change(body)),
        Form::ValTuple(names, init, body) => {
            Form::ValTuple(names.clone(), change(init), change(body))
        }
        Form::App(callee, arguments) => {
            Form::App(change(callee), arguments.iter().map(change).collect())
        }
        Form::Test(tested, ty) => Form::Test(change(tested), *ty),
        Form::Extension(_) => return None,
    })
}
