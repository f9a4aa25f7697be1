//! The sugar that RFAE, LFAE and KFAE share.

use plkit::fvae::{Expr, Form};
use plkit::syntax::Tree;

/// ⟦val x = e₁; e₂⟧ = (x => ⟦e₂⟧)(⟦e₁⟧)
pub(crate) fn val_as_call<X: Tree<Form<X>>>(expr: &Expr<X>) -> Expr<X> {
    let expr = expr.map_children(val_as_call);
    let Form::Val(name, init, body) = expr.form() else { return expr };
    let function = Expr::new(Form::Fun(name.clone(), body.clone()), expr.span());
    Expr::new(Form::App(function, init.clone()), expr.span())
}
