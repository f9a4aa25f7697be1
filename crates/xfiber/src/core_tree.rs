use plkit_syntax::{Node, Tree};
use plkit_values::Name;

/// An expression after [`desugar`](crate::desugar).
pub type Core = Node<CoreForm>;

/// FIBER's core forms, with a [`CoreControl`] as their `Extension`.
pub type CoreForm = plkit_fiber::CoreForm<CoreControl>;

/// The forms that X-FIBER adds to FIBER's abstract syntax.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Tree)]
#[tree(form = CoreForm)]
pub enum CoreControl {
    /// `vcc x in e`
    Vcc(#[tree(binds)] Name, Core),
    /// `throw e`
    Throw(Core),
    /// `try e₁ catch e₂`
    Try(Core, Core),
}
