use plkit_diagnostics::Span;
use plkit_fiber::extension::{Desugarer, Sugar};

use crate::{Control, Core, CoreControl, CoreForm, Expr};

/// The name that the body of every function binds to its own continuation.
const RETURN: &str = "return";

/// Rewrites FIBER's sugar, and `return`, into core forms.
///
/// ```
/// let program = plkit_xfiber::parse("throw !done")?;
/// assert_eq!(plkit_xfiber::desugar(&program).to_string(), "throw if (done) false else true");
/// # Ok::<(), plkit_xfiber::Diagnostic>(())
/// ```
pub fn desugar(expr: &Expr) -> Core {
    Desugarer::new(expr, None).expr(expr)
}

impl Sugar for Control {
    type Core = CoreControl;

    fn desugar(&self, span: Span, desugarer: &Desugarer) -> CoreForm {
        let core = |expr| desugarer.expr(expr);
        CoreForm::Extension(match self {
            // ⟦return e⟧ = return(⟦e⟧)
            Self::Return(result) => {
                let exit = Core::new(CoreForm::Id(desugarer.fresh(RETURN)), span);
                return CoreForm::App(exit, vec![core(result)]);
            }

            Self::Vcc(name, body) => CoreControl::Vcc(name.clone(), core(body)),
            Self::Throw(exception) => CoreControl::Throw(core(exception)),
            Self::Try(body, handler) => CoreControl::Try(core(body), core(handler)),
        })
    }

    // ⟦(x₁, …) => e⟧ = (x₁, …) => vcc return; ⟦e⟧
    fn function_body(body: Core, desugarer: &Desugarer) -> Core {
        let span = body.span();
        let vcc = CoreControl::Vcc(desugarer.fresh(RETURN), body);
        Core::new(CoreForm::Extension(vcc), span)
    }
}
