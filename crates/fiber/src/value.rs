use std::{fmt, ops::Deref};

use plkit_diagnostics::{Span, pad};
use plkit_semantics::{Formula, Notation, RuntimeValue, Sort};
use plkit_values::{Int, MemoryReservation, Shared, Stack, recurse};

use crate::{Function, Type};

/// What a FIBER expression evaluates to. `F` is what a function is, which an extension can change.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value<F: Clone + 'static = Function> {
    /// An integer.
    Int(Int),
    /// A boolean.
    Bool(bool),
    /// A tuple.
    Tuple(Tuple<F>),
    /// `Nil`, or a head and a tail.
    List(List<F>),
    /// Something that can be called.
    Function(Shared<F>),
}

/// The elements of a list, with the head on top. Collect values to make one.
pub type List<F = Function> = Stack<Value<F>>;

/// The elements of a tuple, as a slice. Collect values to make one.
#[derive(Clone)]
pub struct Tuple<F: Clone + 'static = Function>(Shared<(Box<[Value<F>]>, MemoryReservation)>);

impl<F: Clone> Value<F> {
    /// The type that `isInstanceOf` finds.
    pub fn type_of(&self) -> Type {
        match self {
            Self::Int(_) => Type::Int,
            Self::Bool(_) => Type::Boolean,
            Self::Tuple(_) => Type::Tuple,
            Self::List(_) => Type::List,
            Self::Function(_) => Type::Function,
        }
    }

    fn write(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result
    where
        F: fmt::Display,
    {
        recurse(|| match self {
            Self::Int(number) => fmt::Display::fmt(number, f),
            Self::Bool(truth) => write!(f, "{truth}"),
            Self::Tuple(elements) => {
                for (index, element) in elements.iter().enumerate() {
                    f.write_str(if index == 0 { "(" } else { ", " })?;
                    element.write(f)?;
                }
                f.write_str(if elements.is_empty() { "()" } else { ")" })
            }
            Self::List(elements) => {
                for element in elements.iter() {
                    f.write_str("(")?;
                    element.write(f)?;
                    f.write_str(" :: ")?;
                }
                f.write_str("Nil")?;
                (0..elements.len()).try_for_each(|_| f.write_str(")"))
            }
            Self::Function(function) => fmt::Display::fmt(&**function, f),
        })
    }
}

impl<F: Clone + fmt::Display> fmt::Display for Value<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Int(number) => number.fmt(f),
            _ => pad(f, fmt::from_fn(|f| self.write(f))),
        }
    }
}

impl<F: RuntimeValue> RuntimeValue for Value<F> {
    fn sort(&self) -> &'static str {
        match self {
            Self::Int(_) => "an integer",
            Self::Bool(_) => "a boolean",
            Self::Tuple(_) => "a tuple",
            Self::List(_) => "a list",
            Self::Function(function) => function.sort(),
        }
    }

    fn as_int(&self) -> Option<&Int> {
        if let Self::Int(number) = self { Some(number) } else { None }
    }

    fn depict(&self, notation: &mut Notation) -> Formula {
        let bracketed = |items: Vec<Formula>, separator: &str| {
            let separated =
                items.into_iter().flat_map(|item| [Formula::code(separator), item]).skip(1);
            Formula::phrase(
                Sort::Value,
                [Formula::code("(")].into_iter().chain(separated).chain([Formula::code(")")]),
            )
        };
        match self {
            Self::Function(function) => function.depict(notation),
            Self::Tuple(tuple) => notation.shared((tuple.0.id(), tuple.clone()), |notation| {
                bracketed(tuple.iter().map(|item| item.depict(notation)).collect(), ", ")
            }),
            Self::List(list) => {
                notation.stack(list, Formula::code("Nil"), |head, tail, notation| {
                    bracketed(vec![head.depict(notation), tail], " :: ")
                })
            }
            _ => Formula::code(self),
        }
    }

    fn describe(&self, notation: &mut Notation) -> String {
        notation.show(&|notation| self.depict(notation))
    }

    fn origin(&self) -> Option<Span> {
        if let Self::Function(function) = self { function.origin() } else { None }
    }
}

impl<F: Clone> FromIterator<Value<F>> for Tuple<F> {
    fn from_iter<I: IntoIterator<Item = Value<F>>>(elements: I) -> Self {
        let elements = Box::<[_]>::from_iter(elements);
        let reservation = MemoryReservation::new(size_of_val(&*elements) + size_of::<Value<F>>());
        Self(Shared::new((elements, reservation)))
    }
}

impl<F: Clone> Deref for Tuple<F> {
    type Target = [Value<F>];

    fn deref(&self) -> &[Value<F>] {
        &self.0.0
    }
}

impl<F: Clone + PartialEq> PartialEq for Tuple<F> {
    fn eq(&self, other: &Self) -> bool {
        self.0.id() == other.0.id() || recurse(|| **self == **other)
    }
}

impl<F: Clone + Eq> Eq for Tuple<F> {}

impl<F: Clone + fmt::Debug> fmt::Debug for Tuple<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        recurse(|| write!(f, "{:?}", &**self))
    }
}
