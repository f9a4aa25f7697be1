use std::fmt;

use plkit_diagnostics::{Span, pad};
use plkit_fiber::extension::Callable;
use plkit_semantics::{Formula, Notation, RuntimeValue};

use crate::{Continuation, CoreControl};

/// What an X-FIBER expression evaluates to: FIBER's values, with two kinds of [`Function`].
pub type Value = plkit_fiber::Value<Function>;

/// `⟨λx₁ … xᵢ.e, σ⟩`
pub type Closure = plkit_fiber::Closure<CoreControl, Function>;

/// Something that can be called.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Function {
    /// A closure, which prints as `<function>`.
    Closure(Closure),
    /// A continuation, which prints as `<continuation>`.
    Continuation(Continuation),
}

impl From<Closure> for Function {
    fn from(closure: Closure) -> Self {
        Self::Closure(closure)
    }
}

impl Callable for Function {
    type Core = CoreControl;

    fn as_closure(&self) -> Option<&Closure> {
        if let Self::Closure(closure) = self { Some(closure) } else { None }
    }

    fn is_function(&self) -> bool {
        true
    }
}

impl fmt::Display for Function {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Closure(closure) => closure.fmt(f),
            Self::Continuation(_) => pad(f, "<continuation>"),
        }
    }
}

impl RuntimeValue for Function {
    fn sort(&self) -> &'static str {
        self.as_closure().map_or("a continuation", Closure::sort)
    }

    fn depict(&self, notation: &mut Notation) -> Formula {
        match self {
            Self::Closure(closure) => closure.depict(notation),
            Self::Continuation(continuation) => continuation.name(notation),
        }
    }

    fn describe(&self, notation: &mut Notation) -> String {
        notation.show(&|notation| self.depict(notation))
    }

    fn origin(&self) -> Option<Span> {
        self.as_closure()?.origin()
    }
}
