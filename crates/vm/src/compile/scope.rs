//! What names stand for while a program is being compiled.

use std::{cell::RefCell, rc::Rc};

use foldhash::HashMap;
use plkit_values::{Env, Name};

use crate::code::{Register, Target};

#[derive(Clone, Default)]
pub(super) struct SymbolTable {
    inner: Env<Binding>,
    /// The outermost definitions, in one table that changes as they are compiled. Each has the number
    /// of names that came before its own, and this scope has so many.
    outermost: Rc<RefCell<HashMap<Name, (Binding, u32)>>>,
    count: u32,
}

/// What a name stands for.
#[derive(Clone, Copy)]
pub(super) enum Binding {
    Literal(i32),
    Variable(Variable),
    Function(Known),
    /// The `return` of the innermost function, which can only be called.
    Return,
}

/// A register of the function at some level.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Variable {
    pub(super) level: usize,
    pub(super) register: Register,
}

/// A function whose code is known. All of a group capture the same, so one closure serves them.
#[derive(Clone, Copy)]
pub(super) struct Known {
    pub(super) entry: Target,
    pub(super) arity: u16,
    /// Where that closure is, unless the group is known to capture nothing.
    pub(super) closure: Option<Variable>,
}

impl SymbolTable {
    pub(super) fn bind(&self, name: &Name, binding: Binding) -> Self {
        Self { inner: self.inner.bind(name, binding), outermost: self.outermost.clone(), ..*self }
    }

    /// Adds an outermost definition. Earlier scopes are then good only for their [`names`](Self::names).
    pub(super) fn define(&mut self, name: &Name, binding: Binding) {
        let mut outermost = self.outermost.borrow_mut();
        outermost.entry(name.clone()).or_insert((binding, self.count)).0 = binding;
        self.count = outermost.len() as u32;
    }

    pub(super) fn get(&self, name: &Name) -> Option<Binding> {
        self.inner.get(name).or_else(|| Some(self.outermost.borrow().get(name)?.0))
    }

    pub(super) fn names(&self) -> Vec<Name> {
        let outermost = self.outermost.borrow();
        let seen = outermost.iter().filter(|(_, (_, before))| *before < self.count);
        seen.map(|(name, _)| name.clone()).chain(self.inner.names()).collect()
    }
}
