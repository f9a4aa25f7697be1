//! The two stacks of a machine as a value.

use std::fmt;

use plkit_diagnostics::{Span, pad};
use plkit_syntax::Node;
use plkit_values::Stack;

use super::Task;
use crate::{Formula, LabelKind, Notation, RuntimeValue, Sort};

/// `⟨k || s⟩`: the work that is left, and the values that it will use. It prints as `<continuation>`.
///
/// [`Stacks::capture`](super::Stacks::capture) makes one. It shares the stacks, and copies nothing.
#[derive(Clone)]
pub struct Continuation<T: Task> {
    /// Each with the expression that it is for.
    pub(super) tasks: Stack<(T, Node<T::Form>)>,
    pub(super) values: Stack<T::Value>,
}

impl<T: Task> Continuation<T> {
    /// `k || s` written out. As a value, a continuation has a name such as κ₁ instead.
    pub fn depict_stacks(&self, notation: &mut Notation) -> Formula {
        Formula::row(self.stacks(notation))
    }

    /// `k`, ` || ` and `s`.
    pub(super) fn stacks(&self, notation: &mut Notation) -> [Formula; 3] {
        let tasks = stack(&self.tasks, Sort::Tasks, "□", notation, |(task, expr), notation| {
            task.depict(expr, notation)
        });
        let values = stack(&self.values, Sort::Values, "■", notation, T::Value::depict);
        [tasks, " || ".into(), values]
    }

    /// Where the expression of the top task was written.
    pub(super) fn next_span(&self) -> Option<Span> {
        let ((_, expr), _) = self.tasks.split()?;
        Some(expr.span())
    }
}

/// `item :: item :: end`
fn stack<T: Clone>(
    items: &Stack<T>,
    sort: Sort,
    end: &'static str,
    notation: &mut Notation,
    depict: fn(&T, &mut Notation) -> Formula,
) -> Formula {
    notation.stack(items, Formula::phrase(sort, [end.into()]), |top, below, notation| {
        Formula::phrase(sort, [depict(top, notation), " :: ".into(), below])
    })
}

impl<T: Task> RuntimeValue for Continuation<T> {
    fn sort(&self) -> &'static str {
        "a continuation"
    }

    fn depict(&self, notation: &mut Notation) -> Formula {
        let definition = Formula::row(["⟨".into(), self.depict_stacks(notation), "⟩".into()]);
        notation.object(LabelKind::Continuation.stem(), definition)
    }
}

impl<T: Task> fmt::Display for Continuation<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        pad(f, "<continuation>")
    }
}

/// Two continuations are equal if they share their stacks.
impl<T: Task> PartialEq for Continuation<T> {
    fn eq(&self, other: &Self) -> bool {
        self.tasks.id() == other.tasks.id() && self.values.id() == other.values.id()
    }
}

impl<T: Task> Eq for Continuation<T> {}

impl<T: Task> fmt::Debug for Continuation<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Continuation({} tasks, {} values)", self.tasks.len(), self.values.len())
    }
}
