use std::{collections::HashMap, fmt};

use plkit_semantics::RuntimeValue;
use plkit_values::recurse;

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

impl fmt::Display for Opaque {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if *self == Self::Closure { "<function>" } else { "<continuation>" })
    }
}

impl RuntimeValue for Opaque {
    fn sort(&self) -> &'static str {
        if *self == Self::Closure { "a function" } else { "a continuation" }
    }
}

/// A value of the rules as a value of the engine. What was shared stays shared.
pub(crate) fn hide_functions<F: Clone>(
    value: &plkit_fiber::Value<F>,
    hide: fn(&F) -> Opaque,
) -> Value {
    Hider { hide, done: HashMap::new() }.value(value)
}

struct Hider<F> {
    hide: fn(&F) -> Opaque,
    /// Tuples and lists, by their addresses.
    done: HashMap<usize, Value>,
}

impl<F: Clone> Hider<F> {
    fn value(&mut self, value: &plkit_fiber::Value<F>) -> Value {
        use plkit_fiber::Value::{Bool, Function, Int, List, Tuple};
        match value {
            Int(number) => Int(number.clone()),
            Bool(truth) => Bool(*truth),
            Function(function) => Function((self.hide)(function).into()),
            Tuple(elements) => self.once(elements.as_ptr().addr(), |this| {
                Tuple(elements.iter().map(|element| this.value(element)).collect())
            }),
            List(elements) => self.once(elements.id(), |this| {
                let Some((head, tail)) = elements.split() else { return List(Default::default()) };
                let mut list = this.value(&List(tail.clone()));
                if let List(elements) = &mut list {
                    elements.push(this.value(head));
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
