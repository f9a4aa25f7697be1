//! FVAE into FIBER, which has a form for each of FVAE's.

use plkit_fiber::{self as fiber, BinaryOp, Fiber};
use plkit_fvae::{Expr, Form};
use plkit_values::recurse;

use crate::support::fiber_trees::{function, number};
use crate::support::names::avoid_keywords;

/// Respells an FVAE program in FIBER.
///
/// **Guarantee:** the translation gives the same value, and an error stays an error. There is one
/// exception. FVAE fails on `7(e)` at once, but FIBER first evaluates `e`, which may never end.
///
/// ```
/// let program = plkit_fvae::parse("val if = 1; if + -2")?;
/// assert_eq!(plkit_translate::fvae_to_fiber(&program).to_string(), "val if_ = 1; if_ + -2");
/// # Ok::<(), plkit_fvae::Diagnostic>(())
/// ```
pub fn fvae_to_fiber(program: &Expr) -> fiber::Expr {
    respell(&avoid_keywords::<Fiber, _>(program))
}

fn respell(expr: &Expr) -> fiber::Expr {
    let form = recurse(|| match expr.form() {
        Form::Num(value) => number(value),
        Form::Add(left, right) => fiber::Form::Binary(BinaryOp::Add, respell(left), respell(right)),
        Form::Mul(left, right) => fiber::Form::Binary(BinaryOp::Mul, respell(left), respell(right)),
        Form::Val(name, init, body) => fiber::Form::Val(name.clone(), respell(init), respell(body)),
        Form::Id(name) => fiber::Form::Id(name.clone()),
        Form::Fun(param, body) => function([param], respell(body)),
        Form::App(callee, argument) => fiber::Form::App(respell(callee), vec![respell(argument)]),
        Form::Extension(never) => match *never {},
    });
    fiber::Expr::new(form, expr.span())
}
