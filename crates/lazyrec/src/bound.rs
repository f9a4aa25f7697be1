//! Environments by name, as a term is put together from them.

use std::rc::Rc;

use plkit_syntax::Node;
use plkit_values::Name;

use crate::Field;
use crate::code::{Code, Use};
use crate::heap::{Env, Heap, Thunk, Word};
use crate::state::Application;
use crate::value::Parameter;

/// What a name stands for.
#[derive(Clone)]
pub(crate) enum Bound {
    Thunk(Thunk),
    /// The parameter of a function that is only quoted.
    Parameter(Parameter),
    /// A field of a record that is only quoted.
    Field(Rc<Node<Field>>),
}

#[derive(Clone, Default)]
pub(crate) struct Scope {
    near: plkit_values::Env<Bound>,
    /// The environment of wide code, which has all the other names.
    far: Option<Env>,
}

impl Bound {
    pub(crate) fn stand_in(field: &Node<Field>) -> Self {
        Self::Field(Rc::new(field.clone()))
    }

    /// The field that it is, and what tells it from all others.
    pub(crate) fn as_field<'a>(&'a self, heap: &Heap<'a>) -> Option<(&'a Node<Field>, usize)> {
        match self {
            Self::Thunk(thunk) => Some((heap.as_field(*thunk)?, thunk.identity())),
            Self::Parameter(_) => None,
            Self::Field(field) => Some((field, Rc::as_ptr(field).addr())),
        }
    }
}

impl Scope {
    /// The names of `code`, which runs in `env`.
    pub(crate) fn of(code: Code, env: Env, heap: &Heap) -> Self {
        Self::new(heap.program[code].uses.as_deref().map(|uses| uses.iter().copied()), env, heap)
    }

    pub(crate) fn of_arguments(application: Application, heap: &Heap) -> Self {
        Self::new(heap.program.uses_onwards(application.next), application.env, heap)
    }

    /// The names around `record`, which was made from `code`.
    pub(crate) fn of_record(record: Word, code: Code, heap: &Heap) -> Self {
        let uses = heap.program[code].uses.as_deref();
        let captured =
            uses.map(|uses| uses.iter().zip(0..).map(|(usage, slot)| Use { slot, ..*usage }));
        Self::new(captured, heap.outer_env(record), heap)
    }

    pub(crate) fn bind(&self, name: &Name, bound: Bound) -> Self {
        Self { near: self.near.bind(name, bound), far: self.far }
    }

    pub(crate) fn get(&self, name: &str, heap: &Heap) -> Option<Bound> {
        self.near.get(name).or_else(|| {
            let name = Use { symbol: heap.program.symbol(name)?, slot: 0 };
            heap.lookup(self.far?, name).ok().map(Bound::Thunk)
        })
    }

    fn new(uses: Option<impl Iterator<Item = Use>>, env: Env, heap: &Heap) -> Self {
        let Some(uses) = uses else { return Self { far: Some(env), ..Self::default() } };
        let binding = |usage: Use| {
            Some((heap.program.name(usage.symbol), Bound::Thunk(heap.lookup(env, usage).ok()?)))
        };
        Self { near: uses.filter_map(binding).collect(), far: None }
    }
}
