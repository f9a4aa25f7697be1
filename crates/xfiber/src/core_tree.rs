use plkit_syntax::{Node, Part, Tree};
use plkit_values::Name;

/// An expression after [`desugar`](crate::desugar).
pub type Core = Node<CoreForm>;

/// FIBER's core forms, with a [`CoreControl`] as their `Extension`.
pub type CoreForm = plkit_fiber::CoreForm<CoreControl>;

/// The forms that X-FIBER adds to FIBER's abstract syntax.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum CoreControl {
    /// `vcc x in e`
    Vcc(Name, Core),
    /// `throw e`
    Throw(Core),
    /// `try e₁ catch e₂`
    Try(Core, Core),
}

impl Tree<CoreForm> for CoreControl {
    fn label(&self) -> &'static str {
        match self {
            Self::Vcc(..) => "Vcc",
            Self::Throw(..) => "Throw",
            Self::Try(..) => "Try",
        }
    }

    fn parts(&mut self, visit: &mut dyn FnMut(Part<'_, CoreForm>)) {
        use Part::{Bind, Child};
        match self {
            Self::Vcc(name, body) => [Bind(name), Child(body)].into_iter().for_each(visit),
            Self::Throw(operand) => visit(Child(operand)),
            Self::Try(body, handler) => [Child(body), Child(handler)].into_iter().for_each(visit),
        }
    }
}
