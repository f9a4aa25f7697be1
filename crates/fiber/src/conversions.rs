//! Values from Rust's types, and back.

use plkit_diagnostics::{Diagnostic, ErrorKind, Result};
use plkit_semantics::RuntimeValue;
use plkit_semantics::errors::{to_integer, unconvertible};
use plkit_values::Int;

use self::sealed::Refusal;
use crate::Value;

mod sealed {
    /// The error of converting an element, which cannot happen if that stays a value.
    pub trait Refusal {
        fn into_diagnostic(self) -> super::Diagnostic;
    }
}

impl Refusal for Diagnostic {
    fn into_diagnostic(self) -> Self {
        self
    }
}

impl Refusal for std::convert::Infallible {
    fn into_diagnostic(self) -> Diagnostic {
        match self {}
    }
}

impl<F: Clone> From<Int> for Value<F> {
    fn from(number: Int) -> Self {
        Self::Int(number)
    }
}

impl<F: Clone> From<i64> for Value<F> {
    fn from(number: i64) -> Self {
        Self::Int(number.into())
    }
}

impl<F: Clone> From<bool> for Value<F> {
    fn from(truth: bool) -> Self {
        Self::Bool(truth)
    }
}

/// A list.
impl<F: Clone, T: Into<Self>> From<Vec<T>> for Value<F> {
    fn from(elements: Vec<T>) -> Self {
        Self::List(elements.into_iter().map(T::into).collect())
    }
}

/// `TryFrom` for a value and for a reference to one, with the elements of the types `$element`.
macro_rules! back {
    ($target:ty, [$($element:ident),*], $value:ident => $conversion:expr) => {
        impl<F: RuntimeValue $(, $element)*> TryFrom<&Value<F>> for $target
        where
            $($element: TryFrom<Value<F>, Error: Refusal>,)*
        {
            type Error = Diagnostic;

            fn try_from($value: &Value<F>) -> Result<Self> {
                $conversion
            }
        }

        impl<F: RuntimeValue $(, $element)*> TryFrom<Value<F>> for $target
        where
            $($element: TryFrom<Value<F>, Error: Refusal>,)*
        {
            type Error = Diagnostic;

            fn try_from(value: Value<F>) -> Result<Self> {
                <Self as TryFrom<&Value<F>>>::try_from(&value)
            }
        }
    };
}

back!(Int, [], value => to_integer(value));
back!(i64, [], value => to_integer(value));
back!(bool, [], value => match value {
    Value::Bool(truth) => Ok(*truth),
    _ => Err(unconvertible(ErrorKind::NotABoolean, "a boolean", value)),
});
back!(Vec<T>, [T], value => match value {
    Value::List(elements) => elements.iter().map(element).collect(),
    _ => Err(unconvertible(ErrorKind::NotAList, "a list", value)),
});

macro_rules! tuple {
    ($length:literal: $($element:ident $index:tt),+) => {
        /// A tuple.
        impl<F: Clone $(, $element: Into<Self>)+> From<($($element,)+)> for Value<F> {
            fn from(elements: ($($element,)+)) -> Self {
                Self::Tuple([$(elements.$index.into()),+].into_iter().collect())
            }
        }

        back!(($($element,)+), [$($element),+], value => match value {
            Value::Tuple(elements) if elements.len() == $length => Ok(($(element(&elements[$index])?,)+)),
            _ => Err(unconvertible(ErrorKind::NotATuple, concat!("a tuple of ", $length), value)),
        });
    };
}

tuple!(2: A 0, B 1);
tuple!(3: A 0, B 1, C 2);
tuple!(4: A 0, B 1, C 2, D 3);

fn element<F: Clone, T: TryFrom<Value<F>, Error: Refusal>>(value: &Value<F>) -> Result<T> {
    T::try_from(value.clone()).map_err(Refusal::into_diagnostic)
}

/// A tuple and a list are both sequences. A function is the text that it prints as.
#[cfg(feature = "serde")]
impl<F: RuntimeValue> serde::Serialize for Value<F> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        plkit_values::recurse(|| match self {
            Self::Int(number) => number.serialize(serializer),
            Self::Bool(truth) => serializer.serialize_bool(*truth),
            Self::Tuple(elements) => serializer.collect_seq(elements.iter()),
            // Some formats need the length first.
            Self::List(elements) => serializer.collect_seq(Vec::from_iter(elements.iter())),
            Self::Function(function) => serializer.collect_str(function),
        })
    }
}
