use std::rc::Rc;

use plkit_syntax::Node;
use plkit_values::{Int, Name};

/// An expression. Build one with `Form::Int(1.into()).into()`, and match on its `form()`.
pub type Expr = Node<Form>;

/// The name that stands in a result for the part of an endless or cyclic record that is cut off.
pub const ELIDED: &str = "…";

/// The abstract syntax.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Form {
    /// `n`
    Int(Int),
    /// `x`
    Id(Name),
    /// `x -> e`
    Fun(Name, Expr),
    /// `e₀ e₁ … eᵢ`. The arguments are one list because `r f x` and `(r f) x` differ when `r` is a
    /// record.
    App(Expr, Rc<[Expr]>),
    /// `{x₁ = e₁, …}`
    Record(Rc<[Node<Field>]>),
}

/// `x = e`
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Field {
    /// `x`
    pub name: Name,
    /// `e`
    pub value: Expr,
}

impl Form {
    /// How many parameters are written in a row at the start of this form, up to a few dozen.
    pub(crate) fn parameters(&self) -> usize {
        const ENOUGH: usize = 32;
        fn body(form: &Form) -> Option<&Form> {
            if let Form::Fun(_, body) = form { Some(body) } else { None }
        }
        std::iter::successors(body(self), |form| body(form)).take(ENOUGH).count()
    }
}

impl Default for Form {
    fn default() -> Self {
        Self::Record(Rc::default())
    }
}
