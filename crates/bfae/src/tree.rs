use plkit_syntax::{Node, Tree};

/// An expression as it was written. Build one with `Form::Num(1.into()).into()`, and match on its
/// `form()`.
pub type Expr = Node<Form>;

/// FVAE's forms, with an [`Effect`] as their `Extension`.
pub type Form = plkit_fvae::Form<Effect>;

/// The forms that BFAE adds to FVAE.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Tree)]
#[tree(form = Form)]
pub enum Effect {
    /// `Box(e)`
    NewBox(Expr),
    /// `e.get`
    GetBox(Expr),
    /// `e₁.set(e₂)`
    SetBox(Expr, Expr),
    /// `e₁; e₂`
    #[tree(definition)]
    Seq(Expr, Expr),
}
