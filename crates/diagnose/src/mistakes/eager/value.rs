use std::fmt;

use plkit_values::{Shared, recurse};

use super::{Context, Then, control::Handler, names::TableId, term::Term};
use crate::mistakes::ValueKind;
use plkit_values::{Int, Name};

#[derive(Clone)]
pub(super) enum Value {
    Int(Int),
    Bool(bool),
    Tuple(Shared<Vec<Value>>),
    Nil,
    Cons(Shared<Vec<Value>>),
    Closure(Shared<Closure>),
    Continuation(Shared<Continuation>),
    Box(usize),
    /// An operand that was not evaluated.
    Delayed(Term, Context),
    /// What came of going on after a check that failed.
    Junk,
}

pub(super) struct Closure {
    pub(super) function: Term,
    pub(super) scope: TableId,
    pub(super) born_under: Option<Shared<Handler>>,
    /// The names of its group, if it is a `def`.
    pub(super) group: Vec<Name>,
}

pub(super) struct Continuation {
    pub(super) then: Then,
    /// Which of the machine's `exits` it is.
    pub(super) exit: usize,
}

impl Value {
    pub(super) fn kind(&self) -> Option<ValueKind> {
        Some(match self {
            Self::Int(_) => ValueKind::Integer,
            Self::Bool(_) => ValueKind::Boolean,
            Self::Tuple(_) => ValueKind::Tuple,
            Self::Nil => ValueKind::Nil,
            Self::Cons(_) => ValueKind::List,
            Self::Closure(_) => ValueKind::Function,
            Self::Continuation(_) => ValueKind::Continuation,
            Self::Box(_) => ValueKind::Box,
            Self::Delayed(..) | Self::Junk => return None,
        })
    }

    /// It and the first few hundred values inside it.
    pub(super) fn parts(&self) -> impl Iterator<Item = &Self> {
        let mut waiting = vec![self];
        let next = move || {
            let value = waiting.pop()?;
            if let Self::Tuple(items) | Self::Cons(items) = value {
                waiting.extend(items.iter());
            }
            Some(value)
        };
        std::iter::from_fn(next).take(300)
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut list = |items: &[Self], separator| {
            for (index, item) in items.iter().enumerate() {
                recurse(|| write!(f, "{}{item}", if index == 0 { "(" } else { separator }))?;
            }
            f.write_str(")")
        };
        match self {
            Self::Tuple(items) => list(items, ", "),
            Self::Cons(items) => list(items, " :: "),
            Self::Int(number) => write!(f, "{number}"),
            Self::Bool(truth) => write!(f, "{truth}"),
            Self::Nil => f.write_str("Nil"),
            Self::Closure(_) => f.write_str("<function>"),
            Self::Continuation(_) => f.write_str("<continuation>"),
            Self::Box(_) => f.write_str("<box>"),
            Self::Delayed(..) | Self::Junk => f.write_str("?"),
        }
    }
}
