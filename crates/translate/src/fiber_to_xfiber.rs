//! FIBER into X-FIBER, which has all of its forms.

use plkit_fiber::{Expr, extension::map_tree};
use plkit_xfiber::{self as xfiber, XFiber};

use crate::support::names::avoid_keywords;

/// Respells a FIBER program in X-FIBER.
///
/// **Guarantee:** the translation gives the same value, or an error of the same kind.
///
/// ```
/// let program = plkit_fiber::parse("try => (try, 1)")?;
/// assert_eq!(plkit_translate::fiber_to_xfiber(&program).to_string(), "try_ => (try_, 1)");
/// # Ok::<(), plkit_fiber::Diagnostic>(())
/// ```
pub fn fiber_to_xfiber(program: &Expr) -> xfiber::Expr {
    map_tree(&avoid_keywords::<XFiber, _>(program), &|never, _| match *never {})
}
