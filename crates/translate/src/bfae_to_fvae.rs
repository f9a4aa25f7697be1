//! BFAE without boxes into FVAE.

use plkit_bfae::{Effect, Expr};
use plkit_diagnostics::Result;
use plkit_fvae::{self as fvae, Form};
use plkit_values::{Name, recurse};

use crate::support::{names::NewNames, untranslatable};

/// Respells a BFAE program that has no boxes in FVAE.
///
/// **Guarantee:** the translation gives the same value, or an error of the same kind.
///
/// ```
/// let program = plkit_bfae::parse("1 + 2; 3")?;
/// assert_eq!(plkit_translate::bfae_to_fvae(&program)?.to_string(), "val _ = 1 + 2; 3");
/// # Ok::<(), plkit_fvae::Diagnostic>(())
/// ```
///
/// # Errors
///
/// A syntax error at the first `Box`, `.get` or `.set`.
pub fn bfae_to_fvae(program: &Expr) -> Result<fvae::Expr> {
    let unused = NewNames::beside(program).prefer("_");
    respell(program, &unused)
}

fn respell(expr: &Expr, unused: &Name) -> Result<fvae::Expr> {
    let part = |part: &Expr| recurse(|| respell(part, unused));
    let form = match expr.form() {
        Form::Num(number) => Form::Num(number.clone()),
        Form::Add(left, right) => Form::Add(part(left)?, part(right)?),
        Form::Mul(left, right) => Form::Mul(part(left)?, part(right)?),
        Form::Val(name, init, body) => Form::Val(name.clone(), part(init)?, part(body)?),
        Form::Id(name) => Form::Id(name.clone()),
        Form::Fun(param, body) => Form::Fun(param.clone(), part(body)?),
        Form::App(callee, argument) => Form::App(part(callee)?, part(argument)?),

        // ⟦e₁; e₂⟧ = val _ = ⟦e₁⟧; ⟦e₂⟧
        Form::Extension(Effect::Seq(first, second)) => {
            Form::Val(unused.clone(), part(first)?, part(second)?)
        }

        Form::Extension(Effect::NewBox(_) | Effect::GetBox(_) | Effect::SetBox(..)) => {
            return Err(untranslatable("boxes", expr.span()));
        }
    };
    Ok(fvae::Expr::new(form, expr.span()))
}
