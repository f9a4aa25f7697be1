//! Counting the memory that programs hold, on the heap and on the stack.
//!
//! Values never leave their thread, so a count per thread keeps concurrent runs apart.

use std::{cell::Cell, marker::PhantomData, rc::Rc};

/// The stack that one level of recursion may use between two calls of [`recurse`].
const RED_ZONE: usize = 192 << 10;
const SEGMENT: usize = 8 << 20;
/// WebAssembly keeps its calls on the engine's stack, which a program can neither see nor grow. So
/// there the levels are counted, each as this many bytes: what an evaluator's take in V8 at most.
#[cfg(target_family = "wasm")]
const WASM_LEVEL: usize = 352;

thread_local! {
    static LIVE: Cell<usize> = const { Cell::new(0) };
    static STACK: Cell<usize> = const { Cell::new(0) };
}

/// The bytes that this thread holds in [`Shared`](crate::Shared) values and [`MemoryReservation`]s.
#[inline]
pub fn live_bytes() -> usize {
    LIVE.get()
}

/// The bytes of stack that [`recurse`] has added to this thread's own. In WebAssembly it is an
/// estimate of what the recursion takes of the engine's stack.
pub fn stack_bytes() -> usize {
    STACK.get()
}

/// Runs one level of a recursion, on a new piece of stack if this one is nearly full.
///
/// Wrap the body of any function that recurses as deep as a program or a value is.
#[inline(always)]
pub fn recurse<R>(level: impl FnOnce() -> R) -> R {
    #[cfg(target_family = "wasm")]
    let _counted = StackReservation::<WASM_LEVEL>::new();
    if has_stack() { level() } else { on_new_stack(level) }
}

/// Counts memory towards [`live_bytes`] for as long as it lives. Keep one beside a collection
/// whose size a program decides.
#[derive(Debug, Default)]
pub struct MemoryReservation {
    bytes: usize,
    same_thread: PhantomData<Rc<()>>,
}

impl MemoryReservation {
    /// Counts `bytes`.
    pub fn new(bytes: usize) -> Self {
        allocate(bytes);
        Self { bytes, same_thread: PhantomData }
    }

    /// Counts `bytes` in place of what it counted before.
    pub fn set(&mut self, bytes: usize) {
        *self = Self::new(bytes);
    }
}

impl Drop for MemoryReservation {
    fn drop(&mut self) {
        release(self.bytes);
    }
}

/// A [`MemoryReservation`] of `BYTES` that takes no room itself.
#[derive(Debug)]
pub struct FixedMemoryReservation<const BYTES: usize>(PhantomData<Rc<()>>);

impl<const BYTES: usize> Default for FixedMemoryReservation<BYTES> {
    fn default() -> Self {
        allocate(BYTES);
        Self(PhantomData)
    }
}

impl<const BYTES: usize> Drop for FixedMemoryReservation<BYTES> {
    fn drop(&mut self) {
        release(BYTES);
    }
}

#[inline]
pub(crate) fn allocate(bytes: usize) {
    LIVE.set(LIVE.get().wrapping_add(bytes));
}

#[inline]
pub(crate) fn release(bytes: usize) {
    LIVE.set(LIVE.get().wrapping_sub(bytes));
}

#[inline]
fn has_stack() -> bool {
    stacker::remaining_stack().is_some_and(|bytes| bytes > RED_ZONE)
}

#[cold]
#[inline(never)]
fn on_new_stack<R>(level: impl FnOnce() -> R) -> R {
    #[cfg(not(target_family = "wasm"))]
    let _counted = StackReservation::<SEGMENT>::new();
    stacker::grow(SEGMENT, level)
}

/// Counts `BYTES` towards [`stack_bytes`] for as long as it lives.
struct StackReservation<const BYTES: usize>;

impl<const BYTES: usize> StackReservation<BYTES> {
    fn new() -> Self {
        STACK.set(STACK.get() + BYTES);
        Self
    }
}

impl<const BYTES: usize> Drop for StackReservation<BYTES> {
    fn drop(&mut self) {
        STACK.set(STACK.get() - BYTES);
    }
}
