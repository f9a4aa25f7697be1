use std::fmt;

use plkit_diagnostics::{Span, pad};
use plkit_semantics::{Formula, Notation, RuntimeValue};
use plkit_syntax::{Node, Print};
use plkit_values::{Env, Group, Int, Name, Shared};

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

/// Values that include FVAE's. [`impl_value!`](crate::impl_value) implements it.
pub trait Values: RuntimeValue + From<Int> {
    /// The forms of a closure's body.
    type Form: 'static;

    /// `closure` as a value.
    fn from_closure(closure: Closure<Self::Form, Self>) -> Self;

    /// The closure, if the value is one.
    fn as_closure(&self) -> Option<&Closure<Self::Form, Self>>;
}

/// `σ′ = σ[name ↦ ⟨λparam.body, σ′⟩]`, for the rule of a recursive function.
pub fn define<V: Values>(name: &Name, param: &Name, body: &Node<V::Form>, env: &Env<V>) -> Env<V> {
    fn over<V: Values>(env: &Env<V>, param: &Name, body: &Node<V::Form>) -> V {
        V::from_closure(Closure { param: param.clone(), body: body.clone(), env: env.clone() })
    }
    let close = |open: &V, env: &Env<V>| {
        open.as_closure()
            .map_or_else(|| open.clone(), |closure| over(env, &closure.param, &closure.body))
    };
    env.bind_group(&Group::recursive([(name.clone(), over(&Env::new(), param, body))], close))
}

/// Makes an enum the values of an extension of FVAE.
///
/// `impl_value!(Value<Form>: Box, Pair)` is for an enum `Value` with the variants `Int(Int)` and
/// `Closure(Shared<Closure<Form, Value>>)`, and its own variants `Box` and `Pair`. Each of those holds
/// one `RuntimeValue`, perhaps in a `Shared`. The enum gets `Display`, `RuntimeValue`, [`Values`], and
/// conversions from and to `Int` and `i64`.
#[macro_export]
macro_rules! impl_value {
    ($value:ident<$form:ty> $(: $($own:ident),+)?) => {
        $crate::impl_value!(@with $value, $form, Int, Closure $($(, $own)+)?);
    };
    (@with $value:ident, $form:ty, $($variant:ident),+) => {
        const _: () = {
            use ::std::fmt::{Display, Formatter};
            use $crate::extension::__macro::{Formula, Notation, RuntimeValue, Span};

            impl Display for $value {
                fn fmt(&self, f: &mut Formatter<'_>) -> ::std::fmt::Result {
                    match self { $(Self::$variant(inner) => Display::fmt(inner, f),)+ }
                }
            }

            impl RuntimeValue for $value {
                fn sort(&self) -> &'static str {
                    match self { $(Self::$variant(inner) => inner.sort(),)+ }
                }

                fn as_int(&self) -> Option<&$crate::Int> {
                    if let Self::Int(number) = self { Some(number) } else { None }
                }

                fn depict(&self, notation: &mut Notation) -> Formula {
                    match self { $(Self::$variant(inner) => inner.depict(notation),)+ }
                }

                #[allow(deprecated)]
                fn describe(&self, notation: &mut Notation) -> String {
                    match self { $(Self::$variant(inner) => inner.describe(notation),)+ }
                }

                fn origin(&self) -> Option<Span> {
                    match self { $(Self::$variant(inner) => inner.origin(),)+ }
                }
            }
        };

        impl $crate::extension::Values for $value {
            type Form = $form;

            fn from_closure(closure: $crate::Closure<$form, Self>) -> Self {
                Self::Closure(closure.into())
            }

            fn as_closure(&self) -> Option<&$crate::Closure<$form, Self>> {
                if let Self::Closure(closure) = self { Some(closure) } else { None }
            }
        }

        impl From<$crate::Int> for $value {
            fn from(number: $crate::Int) -> Self {
                Self::Int(number)
            }
        }

        impl From<i64> for $value {
            fn from(number: i64) -> Self {
                Self::Int(number.into())
            }
        }

        impl TryFrom<$value> for $crate::Int {
            type Error = $crate::Diagnostic;

            fn try_from(value: $value) -> ::std::result::Result<Self, $crate::Diagnostic> {
                $crate::extension::__macro::errors::to_integer(&value)
            }
        }

        impl TryFrom<$value> for i64 {
            type Error = $crate::Diagnostic;

            fn try_from(value: $value) -> ::std::result::Result<Self, $crate::Diagnostic> {
                $crate::extension::__macro::errors::to_integer(&value)
            }
        }
    };
}

impl_value!(Value<Form>);

/// An integer as a number, and a function as it prints.
#[cfg(feature = "serde")]
impl serde::Serialize for Value {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Int(number) => number.serialize(serializer),
            _ => serializer.collect_str(self),
        }
    }
}

impl<F, V: Clone> fmt::Display for Closure<F, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        pad(f, "<function>")
    }
}

impl<F: Print + Clone, V: RuntimeValue> RuntimeValue for Closure<F, V> {
    fn sort(&self) -> &'static str {
        "a function"
    }

    fn depict(&self, notation: &mut Notation) -> Formula {
        notation.function(std::slice::from_ref(&self.param), &self.body, &self.env)
    }

    fn describe(&self, notation: &mut Notation) -> String {
        notation.show(&|notation| self.depict(notation))
    }

    fn origin(&self) -> Option<Span> {
        Some(self.body.span())
    }
}
