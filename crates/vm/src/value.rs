use std::{any::Any, collections::HashMap, fmt};

use plkit_diagnostics::{Span, pad};
use plkit_semantics::RuntimeValue;
use plkit_syntax::LimitChecker;
use plkit_values::{Int, recurse};

/// What the engine gives: FIBER's values, with [`Opaque`] functions.
pub type Value = plkit_fiber::Value<Opaque>;

/// A function in the engine's result. Its code ended with the run, so it cannot be called.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Opaque {
    /// A closure, which prints as `<function>`.
    Closure,
    /// A continuation, which prints as `<continuation>`.
    Continuation,
}

/// What the engine gives for FVAE and BFAE. A function's code and a box's content ended with the run.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SimpleValue {
    /// An integer.
    Int(Int),
    /// A function, which prints as `<function>`.
    Function,
    /// A box, which prints as `<box>`.
    Box,
}

impl SimpleValue {
    pub(crate) fn of(value: &Value) -> Self {
        match value {
            Value::Int(number) => Self::Int(number.clone()),
            Value::Tuple(_) => Self::Box,
            _ => Self::Function,
        }
    }
}

impl fmt::Display for SimpleValue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Int(number) => number.fmt(f),
            Self::Function => Opaque::Closure.fmt(f),
            Self::Box => pad(f, "<box>"),
        }
    }
}

impl RuntimeValue for SimpleValue {
    fn sort(&self) -> &'static str {
        match self {
            Self::Int(number) => number.sort(),
            Self::Function => Opaque::Closure.sort(),
            Self::Box => "a box",
        }
    }

    fn as_int(&self) -> Option<&Int> {
        if let Self::Int(number) = self { Some(number) } else { None }
    }
}

impl fmt::Display for Opaque {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        pad(f, if *self == Self::Closure { "<function>" } else { "<continuation>" })
    }
}

impl RuntimeValue for Opaque {
    fn sort(&self) -> &'static str {
        if *self == Self::Closure { "a function" } else { "a continuation" }
    }
}

/// A value of FIBER's or X-FIBER's rules as a value of the engine. What was shared stays shared.
pub(crate) fn hide_functions(value: &dyn Any, checker: &LimitChecker) -> Option<Value> {
    let mut hider = Hider { done: HashMap::new(), checker };
    if let Some(value) = value.downcast_ref::<plkit_fiber::Value>() {
        return Some(hider.value(value, |_| Opaque::Closure));
    }
    let hide = |function: &plkit_xfiber::Function| match function {
        plkit_xfiber::Function::Closure(_) => Opaque::Closure,
        plkit_xfiber::Function::Continuation(_) => Opaque::Continuation,
    };
    value.downcast_ref().map(|value| hider.value(value, hide)).or(value.downcast_ref().cloned())
}

struct Hider<'w> {
    /// Tuples and lists, by their addresses.
    done: HashMap<usize, Value>,
    checker: &'w LimitChecker,
}

impl Hider<'_> {
    fn value<F: Clone>(&mut self, value: &plkit_fiber::Value<F>, hide: fn(&F) -> Opaque) -> Value {
        use plkit_fiber::Value::{Bool, Function, Int, List, Tuple};
        match value {
            _ if !self.checker.allows(Span::default()) => Bool(false),
            Int(number) => Int(number.clone()),
            Bool(truth) => Bool(*truth),
            Function(function) => Function(hide(function).into()),
            Tuple(elements) => self.once(elements.as_ptr().addr(), |this| {
                Tuple(elements.iter().map(|element| this.value(element, hide)).collect())
            }),
            List(elements) => self.once(elements.id(), |this| {
                let Some((head, tail)) = elements.split() else { return List(Default::default()) };
                let mut list = this.value(&List(tail.clone()), hide);
                if let List(elements) = &mut list {
                    elements.push(this.value(head, hide));
                }
                list
            }),
        }
    }

    fn once(&mut self, address: usize, make: impl FnOnce(&mut Self) -> Value) -> Value {
        self.done.get(&address).cloned().unwrap_or_else(|| {
            let value = recurse(|| make(self));
            self.done.insert(address, value.clone());
            value
        })
    }
}
