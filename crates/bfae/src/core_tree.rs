use plkit_fvae::extension::{Forms, Inherited};
use plkit_syntax::{Node, Part, Tree};
use plkit_values::{Int, Name};

/// An expression after [`desugar`](crate::desugar).
pub type Core = Node<CoreForm>;

/// The abstract syntax, which has no `val`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum CoreForm {
    /// `n`
    Num(Int),
    /// `e₁ + e₂`
    Add(Core, Core),
    /// `e₁ * e₂`
    Mul(Core, Core),
    /// `x`
    Id(Name),
    /// `x => e`
    Fun(Name, Core),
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

impl Tree for CoreForm {
    fn label(&self) -> &'static str {
        match self {
            Self::Num(..) => "Num",
            Self::Add(..) => "Add",
            Self::Mul(..) => "Mul",
            Self::Id(..) => "Id",
            Self::Fun(..) => "Fun",
            Self::App(..) => "App",
            Self::NewBox(..) => "NewBox",
            Self::GetBox(..) => "GetBox",
            Self::SetBox(..) => "SetBox",
            Self::Seq(..) => "Seq",
        }
    }

    fn parts(&mut self, visit: &mut dyn FnMut(Part<'_, Self>)) {
        use Part::{Bind, Child, Number, Use};
        match self {
            Self::Num(number) => visit(Number(number)),
            Self::Id(name) => visit(Use(name)),
            Self::Fun(param, body) => [Bind(param), Child(body)].into_iter().for_each(visit),
            Self::NewBox(only) | Self::GetBox(only) => visit(Child(only)),
            Self::Add(first, second)
            | Self::Mul(first, second)
            | Self::App(first, second)
            | Self::SetBox(first, second)
            | Self::Seq(first, second) => [Child(first), Child(second)].into_iter().for_each(visit),
        }
    }
}
