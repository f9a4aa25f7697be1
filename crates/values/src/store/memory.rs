use std::{collections::BTreeSet, marker::PhantomData, ops::Range};

use crate::{Address, Env, MemoryReservation, Name, PersistentStore, Serial, Store};

/// How many freed boxes in a row the search for the inherited ones passes over.
const LONGEST_GAP: usize = 1 << 16;

/// A [`Store`] while one run is using it. It counts towards the memory limit, and knows which boxes
/// are its own: an address alone does not say which store it is from.
pub struct Memory<V: Clone, M = PersistentStore<V>> {
    store: M,
    /// The number of boxes that were there before the run.
    inherited: usize,
    inherited_bytes: usize,
    /// The addresses that the run has made: these, and those in `scattered`.
    made: Range<usize>,
    scattered: BTreeSet<usize>,
    /// The inherited boxes that the run has written.
    rewritten: BTreeSet<Address>,
    /// The serial of all boxes of this run, if the store gives none.
    serial: Serial,
    writes: usize,
    reservation: MemoryReservation,
    values: PhantomData<V>,
}

impl<V: Clone, M: Store<V>> Memory<V, M> {
    /// Starts a run from `store`.
    pub fn new(store: M) -> Self {
        Self {
            inherited: store.len(),
            inherited_bytes: store.bytes(),
            store,
            made: 0..0,
            scattered: BTreeSet::new(),
            rewritten: BTreeSet::new(),
            serial: Serial::fresh(),
            writes: 0,
            reservation: MemoryReservation::default(),
            values: PhantomData,
        }
    }

    /// The store, at the end of the run.
    pub fn into_store(self) -> M {
        self.store
    }

    /// The number of writes so far, and the number of boxes. Together they tell its states apart.
    pub fn version(&self) -> (usize, usize) {
        (self.writes, self.store.len())
    }

    /// Whether the run has written to a box that was there before it.
    pub fn has_rewritten(&self) -> bool {
        !self.rewritten.is_empty()
    }

    /// The boxes with their contents: those from before the run, and then its own.
    pub fn boxes(&self) -> impl Iterator<Item = (Address, V)> {
        let search =
            if self.inherited == 0 { 0 } else { self.inherited.saturating_add(LONGEST_GAP) };
        let before = (0..search).filter(|index| !self.is_new(Address(*index)));
        let inherited = before.filter_map(|index| self.entry(index)).take(self.inherited);
        let scattered = self.scattered.iter().copied().filter(|index| !self.made.contains(index));
        let own = self.made.clone().chain(scattered).filter_map(|index| self.entry(index));
        inherited.chain(own).take(self.store.len())
    }

    /// What the box at `address` holds, if there is one.
    pub fn get(&self, address: Address) -> Option<V> {
        (address != Address::FOREIGN).then(|| self.store.get(address))?
    }

    /// Whether the box at `address` is neither [foreign](Address::FOREIGN) nor known to be freed.
    pub fn is_usable(&self, address: Address) -> bool {
        address != Address::FOREIGN && !self.store.is_freed(address)
    }

    /// Makes a box that holds `value`.
    pub fn allocate(&mut self, value: V) -> Address {
        let address = self.store.allocate(value);
        if self.made.is_empty() {
            self.made = address.0..address.0;
        }
        if address.0 == self.made.end && address.0 < usize::MAX {
            self.made.end += 1;
        } else if !self.made.contains(&address.0) {
            self.scattered.insert(address.0);
        }
        self.count_write();
        address
    }

    /// Replaces what the box at `address` holds.
    pub fn set(&mut self, address: Address, value: V) {
        if !self.is_new(address) {
            self.rewritten.insert(address);
        }
        self.store.set(address, value);
        self.count_write();
    }

    /// `env` with `name` bound to `value`, which is the box at `address`. The binding remembers
    /// which box that is, also after the run.
    pub fn bind<T: Clone>(&self, env: &Env<T>, name: &Name, value: T, address: Address) -> Env<T> {
        env.bind_box(name.clone(), value, Some(self.store.serial(address).unwrap_or(self.serial)))
    }

    /// Whether the `address` that `name` has in `env` means a box of this store.
    pub fn owns<T: Clone>(&self, env: &Env<T>, name: &str, address: Address) -> bool {
        match (env.serial(name), self.store.serial(address)) {
            (Some(meant), Some(present)) => meant == present,
            (meant, _) => meant == Some(self.serial) || self.is_inherited(address),
        }
    }

    /// Whether the `address` that the box at `holder` holds means a box of this store.
    pub fn owns_content(&self, holder: Address, address: Address) -> bool {
        self.is_new(holder) || self.rewritten.contains(&holder) || self.is_inherited(address)
    }

    fn entry(&self, index: usize) -> Option<(Address, V)> {
        Some((Address(index), self.store.get(Address(index))?))
    }

    fn is_new(&self, Address(index): Address) -> bool {
        self.made.contains(&index) || self.scattered.contains(&index)
    }

    fn is_inherited(&self, address: Address) -> bool {
        !self.is_new(address) && (address.0 < self.inherited || self.store.get(address).is_some())
    }

    fn count_write(&mut self) {
        self.writes += 1;
        self.reservation.set(self.store.bytes().saturating_sub(self.inherited_bytes));
    }
}

/// An empty memory.
impl<V: Clone, M: Store<V> + Default> Default for Memory<V, M> {
    fn default() -> Self {
        Self::new(M::default())
    }
}
