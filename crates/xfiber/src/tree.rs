use plkit_syntax::{Node, Part, Tree};
use plkit_values::Name;

/// An expression as it was written. Build one with `Form::Nil.into()`, and match on its `form()`.
pub type Expr = Node<Form>;

/// FIBER's forms, with a [`Control`] as their `Extension`.
pub type Form = plkit_fiber::Form<Control>;

/// The forms that X-FIBER adds to FIBER.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Control {
    /// `vcc x; e`
    Vcc(Name, Expr),
    /// `return e`
    Return(Expr),
    /// `throw e`
    Throw(Expr),
    /// `try e₁ catch e₂`
    Try(Expr, Expr),
}

impl Tree<Form> for Control {
    fn label(&self) -> &'static str {
        match self {
            Self::Vcc(..) => "Vcc",
            Self::Return(..) => "Return",
            Self::Throw(..) => "Throw",
            Self::Try(..) => "Try",
        }
    }

    fn parts(&mut self, visit: &mut dyn FnMut(Part<'_, Form>)) {
        use Part::{Bind, Child};
        match self {
            Self::Vcc(name, body) => [Bind(name), Child(body)].into_iter().for_each(visit),
            Self::Return(operand) | Self::Throw(operand) => visit(Child(operand)),
            Self::Try(body, handler) => [Child(body), Child(handler)].into_iter().for_each(visit),
        }
    }
}
