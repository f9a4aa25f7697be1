use plkit_syntax::{Node, Tree};
use plkit_values::Name;

/// An expression as it was written. Build one with `Form::Nil.into()`, and match on its `form()`.
pub type Expr = Node<Form>;

/// FIBER's forms, with a [`Control`] as their `Extension`.
pub type Form = plkit_fiber::Form<Control>;

/// The forms that X-FIBER adds to FIBER.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Tree)]
#[tree(form = Form)]
pub enum Control {
    /// `vcc x; e`
    Vcc(#[tree(binds)] Name, Expr),
    /// `return e`
    Return(Expr),
    /// `throw e`
    Throw(Expr),
    /// `try e₁ catch e₂`
    Try(Expr, Expr),
}
