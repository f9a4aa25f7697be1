//! FVAE into BFAE, which has all of its forms.

use plkit_bfae::{self as bfae, Bfae};
use plkit_fvae::{Expr, Form};
use plkit_values::recurse;

use crate::support::names::avoid_keywords;

/// Respells an FVAE program in BFAE.
///
/// **Guarantee:** the translation gives the same value, or an error of the same kind.
///
/// ```
/// let program = plkit_fvae::parse("val Box = 1; Box + 2")?;
/// assert_eq!(plkit_translate::fvae_to_bfae(&program).to_string(), "val Box_ = 1; Box_ + 2");
/// # Ok::<(), plkit_fvae::Diagnostic>(())
/// ```
pub fn fvae_to_bfae(program: &Expr) -> bfae::Expr {
    respell(&avoid_keywords::<Bfae, _>(program))
}

fn respell(expr: &Expr) -> bfae::Expr {
    let form = recurse(|| match expr.form() {
        Form::Num(number) => Form::Num(number.clone()),
        Form::Add(left, right) => Form::Add(respell(left), respell(right)),
        Form::Mul(left, right) => Form::Mul(respell(left), respell(right)),
        Form::Val(name, init, body) => Form::Val(name.clone(), respell(init), respell(body)),
        Form::Id(name) => Form::Id(name.clone()),
        Form::Fun(param, body) => Form::Fun(param.clone(), respell(body)),
        Form::App(callee, argument) => Form::App(respell(callee), respell(argument)),
        Form::Extension(never) => match *never {},
    });
    bfae::Expr::new(form, expr.span())
}
