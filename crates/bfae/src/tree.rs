use plkit_syntax::{Node, Part, Tree};

/// An expression as it was written. Build one with `Form::Num(1.into()).into()`, and match on its
/// `form()`.
pub type Expr = Node<Form>;

/// FVAE's forms, with an [`Effect`] as their `Extension`.
pub type Form = plkit_fvae::Form<Effect>;

/// The forms that BFAE adds to FVAE.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Effect {
    /// `Box(e)`
    NewBox(Expr),
    /// `e.get`
    GetBox(Expr),
    /// `e₁.set(e₂)`
    SetBox(Expr, Expr),
    /// `e₁; e₂`
    Seq(Expr, Expr),
}

impl Tree<Form> for Effect {
    fn label(&self) -> &'static str {
        match self {
            Self::NewBox(..) => "NewBox",
            Self::GetBox(..) => "GetBox",
            Self::SetBox(..) => "SetBox",
            Self::Seq(..) => "Seq",
        }
    }

    fn is_definition(&self) -> bool {
        matches!(self, Self::Seq(..))
    }

    fn parts(&mut self, visit: &mut dyn FnMut(Part<'_, Form>)) {
        match self {
            Self::NewBox(only) | Self::GetBox(only) => visit(Part::Child(only)),
            Self::SetBox(first, second) | Self::Seq(first, second) => {
                [first, second].into_iter().map(Part::Child).for_each(visit);
            }
        }
    }
}
