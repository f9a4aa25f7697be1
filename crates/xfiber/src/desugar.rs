use plkit_diagnostics::Span;
use plkit_fiber::extension::{Desugarer, Sugar};
use plkit_fiber::{Core, CoreForm, Form};
use plkit_syntax::Includes;

use crate::control_form::{ControlForm, CoreControlForm, WithControl};
use crate::{Control, CoreControl, Expr};

/// The name that the body of every function binds to its own continuation.
const RETURN: &str = "return";

/// Rewrites FIBER's sugar, and `return`, into core forms.
///
/// ```
/// let program = plkit_xfiber::parse("throw !done")?;
/// assert_eq!(plkit_xfiber::desugar(&program).to_string(), "throw if (done) false else true");
/// # Ok::<(), plkit_xfiber::Diagnostic>(())
/// ```
pub fn desugar(expr: &Expr) -> crate::Core {
    Desugarer::new(expr, None).expr(expr)
}

/// Desugars one of X-FIBER's forms, which was written at `span`. Call it from your `Sugar::desugar`.
pub fn desugar_control<X: Sugar<Core: WithControl>>(
    form: &ControlForm<Form<X>>,
    span: Span,
    desugarer: &Desugarer,
) -> CoreForm<X::Core> {
    let core = |expr| desugarer.expr(expr);
    CoreForm::Extension(X::Core::inject(match form {
        // ⟦return e⟧ = return(⟦e⟧)
        ControlForm::Return(result) => {
            let exit = Core::new(CoreForm::Id(desugarer.fresh(RETURN)), span);
            return CoreForm::App(exit, vec![core(result)]);
        }

        ControlForm::Vcc(name, body) => CoreControlForm::Vcc(name.clone(), core(body)),
        ControlForm::Throw(exception) => CoreControlForm::Throw(core(exception)),
        ControlForm::Try(body, handler) => CoreControlForm::Try(core(body), core(handler)),
    }))
}

/// Lets the `body` of a function use `return`. Call it from your `Sugar::function_body`.
///
/// ⟦(x₁, …) => e⟧ = (x₁, …) => vcc return; ⟦e⟧
pub fn bind_return<C: WithControl>(body: Core<C>, desugarer: &Desugarer) -> Core<C> {
    let span = body.span();
    let vcc = CoreControlForm::Vcc(desugarer.fresh(RETURN), body);
    Core::new(CoreForm::Extension(C::inject(vcc)), span)
}

impl Sugar for Control {
    type Core = CoreControl;

    fn desugar(&self, span: Span, desugarer: &Desugarer) -> crate::CoreForm {
        self.project().map_or(CoreForm::Nil, |form| desugar_control(&form, span, desugarer))
    }

    fn function_body(body: crate::Core, desugarer: &Desugarer) -> crate::Core {
        bind_return(body, desugarer)
    }
}
