//! The part of FIBER that has only integers and functions of one parameter, into FVAE.

use plkit_diagnostics::Result;
use plkit_fiber::{BinaryOp, Expr, Form, Lambda, UnaryOp};
use plkit_fvae as fvae;
use plkit_syntax::Tree;
use plkit_values::recurse;

use crate::support::untranslatable;

/// Respells a program of FIBER, or of an extension such as X-FIBER, in FVAE.
///
/// **Guarantee:** the translation gives the same value, and an error stays an error.
///
/// ```
/// let program = plkit_fiber::parse("(x) => 10 - x")?;
/// assert_eq!(plkit_translate::fiber_to_fvae(&program)?.to_string(), "x => 10 + -1 * x");
/// # Ok::<(), plkit_fiber::Diagnostic>(())
/// ```
///
/// # Errors
///
/// A syntax error at the outermost form that FVAE lacks, such as a tuple or an `if`.
pub fn fiber_to_fvae<X: Tree<Form<X>>>(program: &Expr<X>) -> Result<fvae::Expr> {
    let part = |part: &Expr<X>| recurse(|| fiber_to_fvae(part));
    let form = match program.form() {
        Form::Int(number) => fvae::Form::Num(number.clone()),
        Form::Id(name) => fvae::Form::Id(name.clone()),
        Form::Binary(BinaryOp::Add, left, right) => fvae::Form::Add(part(left)?, part(right)?),
        Form::Binary(BinaryOp::Mul, left, right) => fvae::Form::Mul(part(left)?, part(right)?),
        Form::Val(name, init, body) => fvae::Form::Val(name.clone(), part(init)?, part(body)?),
        Form::Fun(Lambda { params, body }) if let [param] = &params[..] => {
            fvae::Form::Fun(param.clone(), part(body)?)
        }
        Form::App(callee, arguments) if let [argument] = &arguments[..] => {
            fvae::Form::App(part(callee)?, part(argument)?)
        }

        // ⟦-e⟧ = -1 * ⟦e⟧
        Form::Unary(UnaryOp::Neg, operand) => negative(part(operand)?),

        // ⟦e₁ - e₂⟧ = ⟦e₁⟧ + -1 * ⟦e₂⟧
        Form::Binary(BinaryOp::Sub, left, right) => {
            fvae::Form::Add(part(left)?, negative(part(right)?).into())
        }

        other => return Err(untranslatable(&describe(other), program.span())),
    };
    Ok(fvae::Expr::new(form, program.span()))
}

fn negative(expr: fvae::Expr) -> fvae::Form {
    match expr.form() {
        fvae::Form::Num(number) => fvae::Form::Num(-number.clone()),
        _ => fvae::Form::Mul(fvae::Form::Num((-1).into()).into(), expr),
    }
}

/// The words for a form that FVAE lacks.
fn describe<X: Tree<Form<X>>>(form: &Form<X>) -> String {
    match form {
        Form::Bool(_) | Form::Unary(..) => "booleans".into(),
        Form::Binary(BinaryOp::Div, ..) => "division".into(),
        Form::Binary(op, ..) => format!("the operator `{}`", op.symbol()),
        Form::Tuple(_) | Form::Proj(..) | Form::ValTuple(..) => "tuples".into(),
        Form::Nil | Form::Member(..) => "lists".into(),
        Form::Fun(lambda) => format!("a function of {} parameters", lambda.params.len()),
        Form::App(_, arguments) => format!("a call with {} arguments", arguments.len()),
        Form::Rec(..) => "`def`".into(),
        Form::Test(..) => "`isInstanceOf`".into(),
        // Such as `if` and `vcc`.
        _ => format!("`{}`", form.label().to_lowercase()),
    }
}
