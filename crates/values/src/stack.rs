use std::iter::successors;

use crate::Shared;

/// A stack whose clones share their items, so an abstract machine captures one in constant time.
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
