use std::fmt;

use plkit_diagnostics::{Span, pad};
use plkit_semantics::{Notation, RuntimeValue};
use plkit_syntax::Node;
use plkit_values::{Env, Int, Name, Shared};

use crate::Form;

/// What an FVAE expression evaluates to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    /// An integer.
    Int(Int),
    /// A function, which prints as `<function>`.
    Closure(Shared<Closure>),
}

/// `⟨λx.e, σ⟩`, for a language whose forms are `F` and whose values are `V`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Closure<F: 'static = Form, V: Clone + 'static = Value> {
    /// The parameter.
    pub param: Name,
    /// The body.
    pub body: Node<F>,
    /// The environment of the place where the function was written.
    pub env: Env<V>,
}

impl From<i64> for Value {
    fn from(number: i64) -> Self {
        Self::Int(number.into())
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Int(number) => number.fmt(f),
            Self::Closure(_) => pad(f, "<function>"),
        }
    }
}

impl RuntimeValue for Value {
    fn sort(&self) -> &'static str {
        match self {
            Self::Int(_) => "an integer",
            Self::Closure(_) => "a function",
        }
    }

    fn as_int(&self) -> Option<&Int> {
        if let Self::Int(number) = self { Some(number) } else { None }
    }

    fn describe(&self, notation: &mut Notation) -> String {
        match self {
            Self::Int(number) => Notation::value(number),
            Self::Closure(it) => notation.closure(&it.param, &it.body, &it.env),
        }
    }

    fn origin(&self) -> Option<Span> {
        if let Self::Closure(closure) = self { Some(closure.body.span()) } else { None }
    }
}
