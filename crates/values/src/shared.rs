use std::cell::{Cell, RefCell};
use std::{any::Any, fmt, ops::Deref, rc::Rc};

use crate::memory::{allocate, recurse, release};

/// A shared pointer for data of any depth.
///
/// It is an `Rc` that drops, compares and debug-prints a chain of millions without overflowing
/// the stack, and that counts towards the memory limit. Put one on every recursive edge of a value.
pub struct Shared<T: 'static>(Rc<Tracked<T>>);

impl<T> Shared<T> {
    /// Moves `value` to the heap.
    #[inline]
    pub fn new(value: T) -> Self {
        allocate(Tracked::<T>::BYTES);
        Self(Rc::new(Tracked { value, _last: EndOfDrop }))
    }

    /// A number that is the same for all clones of this pointer, and for nothing else alive.
    pub fn id(&self) -> usize {
        Rc::as_ptr(&self.0).addr()
    }
}

impl<T> From<T> for Shared<T> {
    fn from(value: T) -> Self {
        Self::new(value)
    }
}

impl<T> Clone for Shared<T> {
    #[inline]
    fn clone(&self) -> Self {
        Self(Rc::clone(&self.0))
    }
}

impl<T> Deref for Shared<T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        &self.0.value
    }
}

impl<T: PartialEq> PartialEq for Shared<T> {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0) || recurse(|| **self == **other)
    }
}

impl<T: Eq> Eq for Shared<T> {}

impl<T: fmt::Display> fmt::Display for Shared<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        recurse(|| (**self).fmt(f))
    }
}

impl<T: fmt::Debug> fmt::Debug for Shared<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // `{:#?}` is not passed on: its indenting writers nest as deep as the data does.
        recurse(|| write!(f, "{:?}", **self))
    }
}

// Dropping recurses as usual for a few levels. A deeper pointer hands its value to `POSTPONED`,
// and the outermost drop empties that list in a loop.

const DEEPEST_DROP: usize = 48;

thread_local! {
    static DROP_DEPTH: Cell<usize> = const { Cell::new(0) };
    static HAS_POSTPONED: Cell<bool> = const { Cell::new(false) };
    static POSTPONED: RefCell<Vec<Rc<dyn Any>>> = const { RefCell::new(Vec::new()) };
}

struct Tracked<T> {
    value: T,
    /// Fields drop in order, so this marks the moment when `value` is gone.
    _last: EndOfDrop,
}

struct EndOfDrop;

impl<T> Tracked<T> {
    /// The value, two reference counts and the allocator's header.
    const BYTES: usize = (size_of::<T>() + 3 * size_of::<usize>()).next_multiple_of(16);
}

impl<T> Drop for Shared<T> {
    #[inline]
    fn drop(&mut self) {
        if Rc::strong_count(&self.0) == 1 && DROP_DEPTH.get() >= DEEPEST_DROP {
            postpone(self.0.clone());
        }
    }
}

impl<T> Drop for Tracked<T> {
    #[inline]
    fn drop(&mut self) {
        release(Self::BYTES);
        DROP_DEPTH.set(DROP_DEPTH.get() + 1);
    }
}

impl Drop for EndOfDrop {
    #[inline]
    fn drop(&mut self) {
        if DROP_DEPTH.get() == 1 && HAS_POSTPONED.get() {
            drop_postponed();
        }
        DROP_DEPTH.set(DROP_DEPTH.get() - 1);
    }
}

#[cold]
fn postpone(value: Rc<dyn Any>) {
    HAS_POSTPONED.set(POSTPONED.try_with(|list| list.borrow_mut().push(value)).is_ok());
}

#[cold]
fn drop_postponed() {
    while let Ok(Some(value)) = POSTPONED.try_with(|list| list.borrow_mut().pop()) {
        drop(value);
    }
    HAS_POSTPONED.set(false);
}
