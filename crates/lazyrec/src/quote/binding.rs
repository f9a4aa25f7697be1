//! What a name stands for while a term is quoted.

use std::rc::Rc;

use plkit_syntax::Node;
use plkit_values::{Env, Name};

use crate::tree::Field;
use crate::value::{Heap, Parameter, Record, ThunkRef};

#[derive(Clone)]
pub(super) enum Binding<T> {
    Thunk(T),
    /// The parameter of a function that is only quoted.
    Parameter(Parameter),
    /// A field of a record that is only quoted.
    Field(Rc<Node<Field>>),
}

/// An environment of the engine, extended by the binders that have been quoted inside it.
#[derive(Clone)]
pub(super) struct QuotingEnv<T: ThunkRef> {
    inner: Env<Binding<T>>,
    outer: Option<T::Env>,
}

impl<T: ThunkRef> Binding<T> {
    pub(super) fn stand_in(field: &Node<Field>) -> Self {
        Self::Field(Rc::new(field.clone()))
    }

    pub(super) fn fields_of(record: &Record<T>) -> Vec<Self> {
        record.thunks.iter().cloned().map(Self::Thunk).collect()
    }

    /// The field that it is, and a number that tells that field from all others.
    pub(super) fn as_field(&self, heap: &dyn Heap<T>) -> Option<(Node<Field>, usize)> {
        match self {
            Self::Thunk(thunk) => Some((heap.field(thunk)?, thunk.identity())),
            Self::Parameter(_) => None,
            Self::Field(field) => Some((Node::clone(field), Rc::as_ptr(field).addr())),
        }
    }
}

impl<T: ThunkRef> QuotingEnv<T> {
    pub(super) fn empty() -> Self {
        Self { inner: Env::new(), outer: None }
    }

    pub(super) fn of(env: T::Env) -> Self {
        Self { inner: Env::new(), outer: Some(env) }
    }

    pub(super) fn bind(&self, name: &Name, binding: Binding<T>) -> Self {
        Self { inner: self.inner.bind(name, binding), outer: self.outer.clone() }
    }

    pub(super) fn get(&self, name: &str, heap: &dyn Heap<T>) -> Option<Binding<T>> {
        self.inner.get(name).or_else(|| heap.lookup(self.outer.as_ref()?, name).map(Binding::Thunk))
    }
}
