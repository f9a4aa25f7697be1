use std::fmt;

use plkit_diagnostics::Span;
use plkit_fiber::extension::Callable;
use plkit_semantics::{Formula, Notation, RuntimeValue};

use crate::control_form::WithControl;
use crate::{Continuation, CoreControl};

/// What an X-FIBER expression evaluates to: FIBER's values, with two kinds of [`Function`].
pub type Value = plkit_fiber::Value<Function>;

/// `⟨λx₁ … xᵢ.e, σ⟩`
pub type Closure = plkit_fiber::Closure<CoreControl, Function>;

/// Something that can be called. `C` holds the forms that the core tree has besides FIBER's.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Function<C: WithControl = CoreControl> {
    /// A closure, which prints as `<function>`.
    Closure(plkit_fiber::Closure<C, Self>),
    /// A continuation, which prints as `<continuation>`.
    Continuation(Continuation<Self>),
}

/// The values that can be called, and any others that an extension of X-FIBER adds to FIBER's.
///
/// [`Function`] has this trait. Implement it for an enum of your own only if you add values.
pub trait WithContinuations: Callable<Core: WithControl> {
    /// `continuation` as one of these values.
    fn from_continuation(continuation: Continuation<Self>) -> Self;

    /// The continuation, if this is one.
    fn as_continuation(&self) -> Option<&Continuation<Self>>;
}

impl<C: WithControl> WithContinuations for Function<C> {
    fn from_continuation(continuation: Continuation<Self>) -> Self {
        Self::Continuation(continuation)
    }

    fn as_continuation(&self) -> Option<&Continuation<Self>> {
        if let Self::Continuation(continuation) = self { Some(continuation) } else { None }
    }
}

impl<C: WithControl> From<plkit_fiber::Closure<C, Self>> for Function<C> {
    fn from(closure: plkit_fiber::Closure<C, Self>) -> Self {
        Self::Closure(closure)
    }
}

impl<C: WithControl> Callable for Function<C> {
    type Core = C;

    fn as_closure(&self) -> Option<&plkit_fiber::Closure<C, Self>> {
        if let Self::Closure(closure) = self { Some(closure) } else { None }
    }

    fn is_function(&self) -> bool {
        true
    }
}

impl<C: WithControl> fmt::Display for Function<C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Closure(closure) => closure.fmt(f),
            Self::Continuation(continuation) => continuation.fmt(f),
        }
    }
}

impl<C: WithControl> RuntimeValue for Function<C> {
    fn sort(&self) -> &'static str {
        self.as_closure().map_or("a continuation", RuntimeValue::sort)
    }

    fn depict(&self, notation: &mut Notation) -> Formula {
        match self {
            Self::Closure(closure) => closure.depict(notation),
            Self::Continuation(continuation) => continuation.depict(notation),
        }
    }

    fn describe(&self, notation: &mut Notation) -> String {
        notation.show(&|notation| self.depict(notation))
    }

    fn origin(&self) -> Option<Span> {
        self.as_closure()?.origin()
    }
}
