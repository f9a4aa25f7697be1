//! BFAE without boxes into FVAE.

use plkit_bfae::{Effect, Expr};
use plkit_diagnostics::Result;
use plkit_fvae::{self as fvae, Form, extension::map_tree};
use plkit_values::Name;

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
    let mut nodes = program.walk().map(|(node, _)| node);
    if let Some(node) = nodes.find(uses_box) {
        return Err(untranslatable("boxes", node.span()));
    }
    let unused = NewNames::beside(program).prefer("_");
    Ok(respell(program, &unused))
}

fn uses_box(expr: &Expr) -> bool {
    matches!(
        expr.form(),
        Form::Extension(Effect::NewBox(_) | Effect::GetBox(_) | Effect::SetBox(..))
    )
}

fn respell(expr: &Expr, unused: &Name) -> fvae::Expr {
    map_tree(expr, &|effect, _| match effect {
        // ⟦e₁; e₂⟧ = val _ = ⟦e₁⟧; ⟦e₂⟧
        Effect::Seq(first, second) => {
            Form::Val(unused.clone(), respell(first, unused), respell(second, unused))
        }
        // A program with one of these has been refused.
        Effect::NewBox(_) | Effect::GetBox(_) | Effect::SetBox(..) => Form::default(),
    })
}
