use std::{collections::BTreeSet, marker::PhantomData, ops::Range};

use crate::{Address, Charge, Env, Name, PersistentStore, Serial, Store};

/// What a box counts towards the memory limit. The persistent store needs about this much.
const BYTES_PER_BOX: usize = 384;

/// A [`Store`] while one run is using it. It counts towards the memory limit, and knows which boxes
/// are its own: an address alone does not say which store it is from.
pub struct Memory<V: Clone, M = PersistentStore<V>> {
    store: M,
    /// The number of boxes that were there before the run.
    inherited: usize,
    /// The addresses that the run has made: these, and those in `scattered`.
    made: Range<usize>,
    scattered: BTreeSet<usize>,
    /// The inherited boxes that the run has written.
    rewritten: BTreeSet<Address>,
    /// The serial of all boxes of this run, if the store gives none.
    serial: Serial,
    writes: usize,
    charge: Charge,
    values: PhantomData<V>,
}

impl<V: Clone, M: Store<V>> Memory<V, M> {
    /// Starts a run from `store`.
    pub fn new(store: M) -> Self {
        Self {
            inherited: store.len(),
            store,
            made: 0..0,
            scattered: BTreeSet::new(),
            rewritten: BTreeSet::new(),
            serial: Serial::fresh(),
            writes: 0,
            charge: Charge::default(),
            values: PhantomData,
        }
    }

    /// The store as it is now.
    pub fn store(&self) -> &M {
        &self.store
    }

    /// The store, at the end of the run.
    pub fn into_store(self) -> M {
        self.store
    }

    /// A number that changes with each write.
    pub fn version(&self) -> usize {
        self.writes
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

    fn is_new(&self, Address(index): Address) -> bool {
        self.made.contains(&index) || self.scattered.contains(&index)
    }

    fn is_inherited(&self, address: Address) -> bool {
        !self.is_new(address) && (address.0 < self.inherited || self.store.get(address).is_some())
    }

    fn count_write(&mut self) {
        self.writes += 1;
        self.charge.set(self.store.len() * BYTES_PER_BOX);
    }
}
