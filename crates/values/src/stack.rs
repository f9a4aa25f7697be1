use std::{fmt, iter::successors};

use crate::{Shared, recurse};

/// A stack whose clones share their items, so an abstract machine captures one in constant time.
/// It is also an immutable list, whose head is the top.
pub struct Stack<T: 'static>(Option<Shared<Cell<T>>>);

struct Cell<T: 'static> {
    item: T,
    below: Stack<T>,
    length: usize,
}

impl<T: Clone> Stack<T> {
    /// Puts `item` on top.
    #[inline]
    pub fn push(&mut self, item: T) {
        let length = self.len() + 1;
        self.0 = Some(Shared::new(Cell { item, below: Self(self.0.take()), length }));
    }

    /// Takes the top item.
    #[inline]
    pub fn pop(&mut self) -> Option<T> {
        let top = self.0.take()?;
        *self = top.below.clone();
        Some(top.item.clone())
    }

    /// The top item and the stack below it.
    #[inline]
    pub fn split(&self) -> Option<(&T, &Self)> {
        self.0.as_deref().map(|top| (&top.item, &top.below))
    }

    /// The number of items.
    pub fn len(&self) -> usize {
        self.0.as_ref().map_or(0, |top| top.length)
    }

    /// Whether there are no items.
    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    /// The items, from the top down.
    pub fn iter(&self) -> impl Iterator<Item = &T> {
        successors(self.0.as_deref(), |cell| cell.below.0.as_deref()).map(|cell| &cell.item)
    }

    /// A number that is the same for all clones of this stack, and for no other one alive.
    pub fn id(&self) -> usize {
        self.0.as_ref().map_or(0, Shared::id)
    }
}

impl<T> Clone for Stack<T> {
    #[inline]
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> Default for Stack<T> {
    fn default() -> Self {
        Self(None)
    }
}

impl<T: Clone + PartialEq> PartialEq for Stack<T> {
    fn eq(&self, other: &Self) -> bool {
        self.id() == other.id()
            || self.len() == other.len() && recurse(|| self.iter().eq(other.iter()))
    }
}

impl<T: Clone + Eq> Eq for Stack<T> {}

impl<T: Clone + fmt::Debug> fmt::Debug for Stack<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // As in `Shared`, `{:#?}` is not passed on.
        let items = fmt::from_fn(|f| f.debug_list().entries(self.iter()).finish());
        recurse(|| write!(f, "{items:?}"))
    }
}

/// The first item ends up on top.
impl<T: Clone> FromIterator<T> for Stack<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        let mut stack = Self::default();
        Vec::from_iter(items).into_iter().rev().for_each(|item| stack.push(item));
        stack
    }
}
