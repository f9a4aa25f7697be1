use plkit_fvae::extension::{Forms, Inherited};
use plkit_syntax::{Node, Tree};
use plkit_values::{Int, Name};

/// An expression after [`desugar`](crate::desugar).
pub type Core = Node<CoreForm>;

/// The abstract syntax, which has no `val`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Tree)]
pub enum CoreForm {
    /// `n`
    Num(Int),
    /// `e₁ + e₂`
    Add(Core, Core),
    /// `e₁ * e₂`
    Mul(Core, Core),
    /// `x`
    Id(#[tree(uses)] Name),
    /// `x => e`
    Fun(#[tree(binds)] Name, Core),
    /// `e₁(e₂)`
    App(Core, Core),
    /// `Box(e)`
    NewBox(Core),
    /// `e.get`
    GetBox(Core),
    /// `e₁.set(e₂)`
    SetBox(Core, Core),
    /// `e₁; e₂`
    Seq(Core, Core),
}

impl Forms for CoreForm {
    #[inline]
    fn inherited(&self) -> Option<Inherited<'_, Self>> {
        Some(match self {
            Self::Num(number) => Inherited::Num(number),
            Self::Add(left, right) => Inherited::Add(left, right),
            Self::Mul(left, right) => Inherited::Mul(left, right),
            Self::Id(name) => Inherited::Id(name),
            Self::Fun(param, body) => Inherited::Fun(param, body),
            Self::App(callee, argument) => Inherited::App(callee, argument),
            Self::NewBox(..) | Self::GetBox(..) | Self::SetBox(..) | Self::Seq(..) => return None,
        })
    }
}
