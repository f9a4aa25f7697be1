//! The two stacks of a running machine.

use plkit_diagnostics::{Diagnostic, ErrorKind, Result, Span};
use plkit_syntax::Node;
use plkit_values::{MemoryReservation, Stack};

use super::{Continuation, Task};

/// `k || s`, while a machine runs. [`SmallStep`](super::SmallStep) has an example.
pub struct Stacks<T: Task> {
    tasks: LiveStack<(T, Node<T::Form>)>,
    values: LiveStack<T::Value>,
}

impl<T: Task> Stacks<T> {
    /// Puts `task`, which is for `expr`, on top of `k`. The task that is pushed last is done first.
    #[inline]
    pub fn push_task(&mut self, task: T, expr: &Node<T::Form>) {
        self.tasks.push((task, expr.clone()));
    }

    /// Puts `value` on top of `s`.
    #[inline]
    pub fn push_value(&mut self, value: T::Value) {
        self.values.push(value);
    }

    /// Takes the top value off `s`.
    ///
    /// # Errors
    ///
    /// Fails if there is none, which is a fault of the machine.
    #[inline]
    pub fn pop_value(&mut self) -> Result<T::Value> {
        self.values.pop().ok_or_else(no_value)
    }

    /// The present `k || s`, as a value.
    pub fn capture(&mut self) -> Continuation<T> {
        Continuation { tasks: self.tasks.capture(), values: self.values.capture() }
    }

    /// Drops both stacks, and goes on with those of `continuation`.
    pub fn restore(&mut self, continuation: &Continuation<T>) {
        self.tasks.restore(&continuation.tasks);
        self.values.restore(&continuation.values);
    }

    #[inline]
    pub(super) fn pop_task(&mut self) -> Option<(T, Node<T::Form>)> {
        self.tasks.pop()
    }

    pub(super) fn waiting_tasks(&self) -> usize {
        self.tasks.len()
    }
}

/// `□ || ■`
impl<T: Task> Default for Stacks<T> {
    fn default() -> Self {
        Self { tasks: LiveStack::new(), values: LiveStack::new() }
    }
}

#[cold]
fn no_value() -> Diagnostic {
    let detail = "a step of the machine needs a value, but the stack of values is empty";
    Diagnostic::new(ErrorKind::InvalidOperation, detail, Span::default())
        .with_label("the fault is in the language, not in this program")
}

/// One of the running machine's two stacks. New items stay in a vector, which is cheap to change,
/// until a continuation shares them. Each item is moved at most once and never copied.
struct LiveStack<T: 'static> {
    shared: Stack<T>,
    fresh: Vec<T>,
    reservation: MemoryReservation,
}

impl<T: Clone> LiveStack<T> {
    fn new() -> Self {
        Self {
            shared: Stack::default(),
            fresh: Vec::new(),
            reservation: MemoryReservation::default(),
        }
    }

    #[inline(always)]
    fn push(&mut self, item: T) {
        if self.fresh.len() == self.fresh.capacity() {
            self.reservation.set(size_of_val(&self.fresh[..]));
        }
        self.fresh.push(item);
    }

    fn pop(&mut self) -> Option<T> {
        self.fresh.pop().or_else(|| self.shared.pop())
    }

    fn len(&self) -> usize {
        self.shared.len() + self.fresh.len()
    }

    fn capture(&mut self) -> Stack<T> {
        self.fresh.drain(..).for_each(|item| self.shared.push(item));
        self.shared.clone()
    }

    fn restore(&mut self, captured: &Stack<T>) {
        self.fresh.clear();
        self.shared = captured.clone();
    }
}
