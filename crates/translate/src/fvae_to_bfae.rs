//! FVAE into BFAE, which has all of its forms.

use plkit_bfae::{self as bfae, Bfae};
use plkit_fvae::{Expr, extension::map_tree};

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
    map_tree(&avoid_keywords::<Bfae, _>(program), &|never, _| match *never {})
}
