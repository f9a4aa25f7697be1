use std::fmt;

use plkit_diagnostics::{Span, pad};
use plkit_semantics::{Notation, RuntimeValue};
use plkit_values::{Address, Int, Shared};

use crate::{CoreForm, eval::FOREIGN};

/// What a BFAE expression evaluates to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    /// An integer.
    Int(Int),
    /// A box, which prints as `<box>`. Its content is in the store.
    Box(Address),
    /// A function, which prints as `<function>`.
    Closure(Shared<Closure>),
}

/// `⟨λx.e, σ⟩`
pub type Closure = plkit_fvae::Closure<CoreForm, Value>;

impl From<i64> for Value {
    fn from(number: i64) -> Self {
        Self::Int(number.into())
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Int(number) => number.fmt(f),
            Self::Box(_) => pad(f, "<box>"),
            Self::Closure(_) => pad(f, "<function>"),
        }
    }
}

impl RuntimeValue for Value {
    fn sort(&self) -> &'static str {
        match self {
            Self::Int(_) => "an integer",
            Self::Box(_) => "a box",
            Self::Closure(_) => "a function",
        }
    }

    fn as_int(&self) -> Option<&Int> {
        if let Self::Int(number) = self { Some(number) } else { None }
    }

    fn describe(&self, notation: &mut Notation) -> String {
        match self {
            Self::Int(number) => Notation::value(number),
            Self::Box(FOREIGN) => "a?".into(),
            Self::Box(Address(index)) => Notation::subscripted('a', index + 1),
            Self::Closure(it) => notation.closure(&it.param, &it.body, &it.env),
        }
    }

    fn origin(&self) -> Option<Span> {
        if let Self::Closure(closure) = self { Some(closure.body.span()) } else { None }
    }
}
