use plkit_values::{MemoryReservation, Stack};

/// One of the running machine's two stacks. New items stay in a vector, which is cheap to change,
/// until a continuation shares them. Each item is moved at most once and never copied.
pub(crate) struct LiveStack<T: 'static> {
    shared: Stack<T>,
    fresh: Vec<T>,
    reservation: MemoryReservation,
}

impl<T: Clone> LiveStack<T> {
    pub(crate) fn new() -> Self {
        Self {
            shared: Stack::default(),
            fresh: Vec::new(),
            reservation: MemoryReservation::default(),
        }
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, item: T) {
        if self.fresh.len() == self.fresh.capacity() {
            self.reservation.set(size_of_val(&self.fresh[..]));
        }
        self.fresh.push(item);
    }

    pub(crate) fn pop(&mut self) -> Option<T> {
        self.fresh.pop().or_else(|| self.shared.pop())
    }

    pub(crate) fn len(&self) -> usize {
        self.shared.len() + self.fresh.len()
    }

    pub(crate) fn capture(&mut self) -> Stack<T> {
        self.fresh.drain(..).for_each(|item| self.shared.push(item));
        self.shared.clone()
    }

    pub(crate) fn restore(&mut self, captured: &Stack<T>) {
        self.fresh.clear();
        self.shared = captured.clone();
    }
}
