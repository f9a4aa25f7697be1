mod memory;

use std::fmt;
use std::num::NonZeroU32;
use std::sync::atomic::{AtomicU32, Ordering};

pub use self::memory::Memory;

/// The place of a box in a [`Store`]. The built-in stores number them from 0, in the order they are made.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Address(pub usize);

impl Address {
    /// What a box of another store turns into, so that it is never taken for one of this store.
    pub const FOREIGN: Self = Self(usize::MAX);
}

/// An address prints as `<box>`.
impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad("<box>")
    }
}

/// Tells a box from those that other stores have at the same address.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Serial(NonZeroU32);

impl Serial {
    /// A serial that none of the last four billion has been.
    pub fn fresh() -> Self {
        static COUNT: AtomicU32 = AtomicU32::new(0);
        Self(NonZeroU32::MIN.saturating_add(COUNT.fetch_add(1, Ordering::Relaxed)))
    }
}

/// A memory of boxes: the M of the rules. It may free boxes, and use their addresses again.
///
/// `crates/plkit/examples/strategies.rs` implements one. This uses a built-in one:
///
/// ```
/// use plkit_values::{PersistentStore, Store};
///
/// let mut store = PersistentStore::default();
/// let address = store.allocate(1);
/// let earlier = store.clone();
/// store.set(address, 2);
/// assert_eq!((earlier.get(address), store.get(address)), (Some(1), Some(2)));
/// ```
pub trait Store<V>: Clone + 'static {
    /// What a variant with this strategy is called, as `in-place` is in `bfae:in-place`.
    fn name(&self) -> &str;

    /// The number of boxes.
    fn len(&self) -> usize;

    /// Makes a box that holds `value`, at an address that no other box has now.
    fn allocate(&mut self, value: V) -> Address;

    /// What the box at `address` holds, or `None` if there is no such box.
    fn get(&self, address: Address) -> Option<V>;

    /// Replaces what the box at `address` holds. Without such a box, it does nothing.
    fn set(&mut self, address: Address, value: V);

    /// Whether there are no boxes.
    fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Whether the box at `address` has been freed. Writing to such a box is an error.
    fn is_freed(&self, _address: Address) -> bool {
        false
    }

    /// The bytes that it takes up, which count towards the memory limit. What the values point to
    /// is counted already. By default it is that of a list of addresses and values.
    fn bytes(&self) -> usize {
        self.len().saturating_mul(size_of::<(Address, V)>())
    }

    /// The serial that the box at `address` got when it was made. A store that keeps none cannot
    /// tell its boxes from those of a closure that was made with another store.
    fn serial(&self, _address: Address) -> Option<Serial> {
        None
    }
}

/// A store whose clones share structure, so keeping every version of it is cheap.
#[derive(Clone, Debug)]
pub struct PersistentStore<V: Clone>(im::HashMap<Address, (V, Serial)>);

/// A store that overwrites its boxes, as a real machine does. A clone copies them all.
#[derive(Clone, Debug)]
pub struct InPlaceStore<V>(Vec<(V, Serial)>);

impl<V: Clone> Default for PersistentStore<V> {
    fn default() -> Self {
        Self(im::HashMap::new())
    }
}

impl<V: Clone + 'static> Store<V> for PersistentStore<V> {
    fn name(&self) -> &str {
        "persistent"
    }

    fn len(&self) -> usize {
        self.0.len()
    }

    fn allocate(&mut self, value: V) -> Address {
        let address = Address(self.len());
        self.0.insert(address, (value, Serial::fresh()));
        address
    }

    fn get(&self, address: Address) -> Option<V> {
        self.0.get(&address).map(|(content, _)| content.clone())
    }

    fn set(&mut self, address: Address, value: V) {
        if let Some((content, _)) = self.0.get_mut(&address) {
            *content = value;
        }
    }

    /// The nodes of `im` have room for 32 entries, and are on average about an eighth full.
    fn bytes(&self) -> usize {
        self.len() * 8 * (size_of::<(Address, V, Serial)>() + 2 * size_of::<usize>())
    }

    fn serial(&self, address: Address) -> Option<Serial> {
        self.0.get(&address).map(|(_, serial)| *serial)
    }
}

impl<V> Default for InPlaceStore<V> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<V: Clone + 'static> Store<V> for InPlaceStore<V> {
    fn name(&self) -> &str {
        "in-place"
    }

    fn len(&self) -> usize {
        self.0.len()
    }

    fn allocate(&mut self, value: V) -> Address {
        self.0.push((value, Serial::fresh()));
        Address(self.len() - 1)
    }

    fn get(&self, address: Address) -> Option<V> {
        self.0.get(address.0).map(|(content, _)| content.clone())
    }

    fn set(&mut self, address: Address, value: V) {
        if let Some((content, _)) = self.0.get_mut(address.0) {
            *content = value;
        }
    }

    fn bytes(&self) -> usize {
        size_of_val(&self.0[..])
    }

    fn serial(&self, address: Address) -> Option<Serial> {
        self.0.get(address.0).map(|(_, serial)| *serial)
    }
}
