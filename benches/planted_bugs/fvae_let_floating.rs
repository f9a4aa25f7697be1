//! Let floating for FVAE: a `val` moves out of an operand, an initial value or a function.

use plkit::fvae::{Expr, Form};

use crate::names::is_free;
use crate::pass::Pass;

/// The pass, with a witness for each of its bugs.
pub(crate) fn pass() -> Pass<Form> {
    let witnesses = [
        (Bug::CapturesOtherOperand, "val x = 1; (val x = 2; x) + x"),
        (Bug::CapturesOuterBody, "val x = 1; val y = (val x = 2; x); x + y"),
        (Bug::LeavesParameterBehind, "(x => val f = y => x; f(0))(1)"),
        (Bug::SwapsShadowing, "(x => val x = 2; x)(1)"),
        (Bug::HoistsError, "x => val y = 1(2); y"),
    ];
    Pass::new("let floating", float, &witnesses)
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Bug {
    /// A `val` leaves an operand, and captures a name in the other operand.
    CapturesOtherOperand,
    /// A `val` leaves the initial value of another, and captures a name in the body of that.
    CapturesOuterBody,
    /// A `val` leaves a function although it uses the parameter.
    LeavesParameterBehind,
    /// A `val` that shadows the parameter leaves the function, so the parameter shadows it.
    SwapsShadowing,
    /// A `val` that can fail leaves a function, which may never be called.
    HoistsError,
}

fn float(expr: &Expr, bug: Option<Bug>) -> Expr {
    let expr = expr.map_children(|child| float(child, bug));
    let floated = match expr.form() {
        Form::Add(left, right) => out_of_operands(Form::Add, left, right, bug),
        Form::Mul(left, right) => out_of_operands(Form::Mul, left, right, bug),
        Form::App(callee, argument) => out_of_operands(Form::App, callee, argument, bug),
        Form::Val(outer, outer_init, outer_body)
            if let Form::Val(name, init, body) = outer_init.form() =>
        {
            let captures = name != outer && is_free(name, outer_body);
            let may_float = !captures || bug == Some(Bug::CapturesOuterBody);
            let rest = Form::Val(outer.clone(), body.clone(), outer_body.clone());
            may_float.then(|| Form::Val(name.clone(), init.clone(), rest.into()))
        }
        Form::Fun(param, function_body)
            if let Form::Val(name, init, body) = function_body.form() =>
        {
            let is_independent = !is_free(param, init) || bug == Some(Bug::LeavesParameterBehind);
            let is_distinct = name != param || bug == Some(Bug::SwapsShadowing);
            let is_value = matches!(init.form(), Form::Num(_) | Form::Fun(..))
                || bug == Some(Bug::HoistsError);
            let may_float = is_independent && is_distinct && is_value;
            let rest = Form::Fun(param.clone(), body.clone());
            may_float.then(|| Form::Val(name.clone(), init.clone(), rest.into()))
        }
        _ => None,
    };
    floated.map_or(expr, Expr::from)
}

/// Floats a `val` out of `operator(left, right)`. FVAE has no effects, so the order does not matter.
fn out_of_operands(
    operator: fn(Expr, Expr) -> Form,
    left: &Expr,
    right: &Expr,
    bug: Option<Bug>,
) -> Option<Form> {
    let (name, init, other, rest) = match (left.form(), right.form()) {
        (Form::Val(name, init, body), _) => {
            (name, init, right, operator(body.clone(), right.clone()))
        }
        (_, Form::Val(name, init, body)) => {
            (name, init, left, operator(left.clone(), body.clone()))
        }
        _ => return None,
    };
    let may_float = !is_free(name, other) || bug == Some(Bug::CapturesOtherOperand);
    may_float.then(|| Form::Val(name.clone(), init.clone(), rest.into()))
}
