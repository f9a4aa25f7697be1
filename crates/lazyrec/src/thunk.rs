//! Computations that are done at most once, when they are first needed.

use std::cell::{Ref, RefCell};
use std::rc::{self, Rc};

use plkit_syntax::Node;
use plkit_values::{Env, FixedCharge};

use crate::value::Whnf;
use crate::{Expr, Field, Form};

/// An argument or a field.
#[derive(Clone)]
pub(crate) struct Thunk(Rc<Cell>);

pub(crate) struct WeakThunk(rc::Weak<Cell>);

pub(crate) enum State {
    Delayed(Expr, Env<Thunk>),
    /// Being computed, by the machine's frames from this index on.
    Running(usize),
    Done(Whnf),
}

/// The thunks of one run whose value might lead back to themselves. Counting references cannot
/// free such a cycle, so dropping this cuts them all.
#[derive(Default)]
pub(crate) struct Knots(Vec<rc::Weak<Cell>>);

struct Cell {
    state: RefCell<State>,
    field: Option<Node<Field>>,
    _charge: FixedCharge<{ size_of::<RefCell<State>>() + 4 * size_of::<usize>() }>,
}

impl Thunk {
    pub(crate) fn argument(expr: &Expr, env: &Env<Thunk>) -> Self {
        match expr.form() {
            Form::Int(number) => Self::done(Whnf::Int(number.clone())),
            Form::Id(name) if let Some(thunk) = env.get(name) => thunk,
            _ => Self::new(State::Delayed(expr.clone(), env.clone()), None),
        }
    }

    /// `left` has the fields to the left. [`work`](Self::work) adds the field itself, so that a
    /// field which is never needed is no cycle.
    pub(crate) fn field(field: &Node<Field>, left: &Env<Thunk>) -> Self {
        Self::new(State::Delayed(field.value.clone(), left.clone()), Some(field.clone()))
    }

    pub(crate) fn done(value: Whnf) -> Self {
        Self::new(State::Done(value), None)
    }

    pub(crate) fn state(&self) -> Ref<'_, State> {
        self.0.state.borrow()
    }

    pub(crate) fn set(&self, state: State) {
        self.0.state.replace(state);
    }

    /// The expression and the environment of a thunk that is still delayed.
    pub(crate) fn work(&self) -> Option<(Expr, Env<Thunk>)> {
        let State::Delayed(expr, env) = &*self.state() else { return None };
        let itself = self.as_field().map(|field| env.bind(&field.name, self.clone()));
        Some((expr.clone(), itself.unwrap_or_else(|| env.clone())))
    }

    pub(crate) fn as_field(&self) -> Option<&Node<Field>> {
        self.0.field.as_ref()
    }

    /// Whether anything else could ask for this value again.
    pub(crate) fn is_shared(&self) -> bool {
        Rc::strong_count(&self.0) > 1
    }

    /// What keeps its identity from being reused, and does not make it shared.
    pub(crate) fn downgrade(&self) -> WeakThunk {
        WeakThunk(Rc::downgrade(&self.0))
    }

    pub(crate) fn id(&self) -> usize {
        Rc::as_ptr(&self.0).addr()
    }

    fn new(state: State, field: Option<Node<Field>>) -> Self {
        Self(Rc::new(Cell { state: RefCell::new(state), field, _charge: FixedCharge::default() }))
    }
}

impl WeakThunk {
    pub(crate) fn upgrade(&self) -> Option<Thunk> {
        self.0.upgrade().map(Thunk)
    }
}

impl Knots {
    /// Gives `thunk` its value.
    pub(crate) fn tie(&mut self, thunk: &Thunk, value: &Whnf) {
        thunk.set(State::Done(value.clone()));
        if matches!(value, Whnf::Int(_)) {
            return;
        }
        if self.0.len() == self.0.capacity() {
            self.0.retain(|cell| cell.strong_count() > 0);
            self.0.reserve(self.0.len());
        }
        self.0.push(Rc::downgrade(&thunk.0));
    }
}

impl Drop for Knots {
    fn drop(&mut self) {
        for cell in self.0.iter().filter_map(rc::Weak::upgrade) {
            cell.state.replace(State::Running(0));
        }
    }
}
