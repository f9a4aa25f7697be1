use plkit_diagnostics::Result;
use plkit_syntax::LimitChecker;
use plkit_values::recurse;

use crate::{Core, CoreForm, Effect, Expr, Form};

/// Turns each `val x = e₁; e₂` into `(x => e₂)(e₁)`.
///
/// ```
/// let program = plkit_bfae::parse("val x = 1; x")?;
/// assert_eq!(plkit_bfae::desugar(&program).to_string(), "(x => x)(1)");
/// # Ok::<(), plkit_bfae::Diagnostic>(())
/// ```
pub fn desugar(expr: &Expr) -> Core {
    core(expr, None)
}

pub(crate) fn desugar_within(expr: &Expr, checker: &LimitChecker) -> Result<Core> {
    let core = core(expr, Some(checker));
    checker.verdict().map(|()| core)
}

fn core(expr: &Expr, checker: Option<&LimitChecker>) -> Core {
    let (here, desugar) = (|form| Core::new(form, expr.span()), |part| core(part, checker));
    if checker.is_some_and(|checker| !checker.allows(expr.span())) {
        return here(CoreForm::Num(0.into()));
    }
    here(recurse(|| match expr.form() {
        Form::Val(name, init, body) => {
            CoreForm::App(here(CoreForm::Fun(name.clone(), desugar(body))), desugar(init))
        }

        Form::Num(number) => CoreForm::Num(number.clone()),
        Form::Add(left, right) => CoreForm::Add(desugar(left), desugar(right)),
        Form::Mul(left, right) => CoreForm::Mul(desugar(left), desugar(right)),
        Form::Id(name) => CoreForm::Id(name.clone()),
        Form::Fun(param, body) => CoreForm::Fun(param.clone(), desugar(body)),
        Form::App(callee, argument) => CoreForm::App(desugar(callee), desugar(argument)),
        Form::Extension(effect) => match effect {
            Effect::NewBox(content) => CoreForm::NewBox(desugar(content)),
            Effect::GetBox(target) => CoreForm::GetBox(desugar(target)),
            Effect::SetBox(target, content) => CoreForm::SetBox(desugar(target), desugar(content)),
            Effect::Seq(first, second) => CoreForm::Seq(desugar(first), desugar(second)),
        },
    }))
}
