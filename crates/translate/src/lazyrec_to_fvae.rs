//! LazyRec without records, `div` and `cond` into FVAE, by way of FIBER.

use plkit_diagnostics::Result;
use plkit_fvae::{self as fvae, Fvae};
use plkit_lazyrec::Expr;
use plkit_syntax::Role;

use crate::fiber_to_fvae;
use crate::lazyrec_to_fiber::with_fiber_forms;
use crate::support::{names::avoid_keywords, untranslatable};

/// Respells a LazyRec program in FVAE.
///
/// **Guarantee:** that of [`lazyrec_to_fiber`](crate::lazyrec_to_fiber()).
///
/// ```
/// let program = plkit_lazyrec::parse("(val -> minus val 1) 8")?;
/// assert_eq!(plkit_translate::lazyrec_to_fvae(&program)?.to_string(), "(val_ => val_ + -1)(8)");
/// # Ok::<(), plkit_fvae::Diagnostic>(())
/// ```
///
/// # Errors
///
/// A syntax error at the first record, or else at the first `div` or `cond`.
pub fn lazyrec_to_fvae(program: &Expr) -> Result<fvae::Expr> {
    let in_fiber = with_fiber_forms(&avoid_keywords::<Fvae, _>(program))?;
    for occurrence in program.occurrences() {
        if occurrence.role == Role::Free && matches!(&*occurrence.name, "div" | "cond") {
            return Err(untranslatable(&format!("`{}`", occurrence.name), occurrence.span));
        }
    }
    fiber_to_fvae(&in_fiber)
}
