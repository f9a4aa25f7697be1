/// The place of a box in a [`Store`]. Boxes are numbered from 0 in the order they are made.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Address(pub usize);

/// A memory of boxes: the M of the rules.
pub trait Store<V>: Clone + 'static {
    /// What a variant with this strategy is called, as `in-place` is in `bfae:in-place`.
    fn name(&self) -> &str;

    /// The number of boxes.
    fn len(&self) -> usize;

    /// Makes a box that holds `value`, at the address that `len` gave before.
    fn allocate(&mut self, value: V) -> Address;

    /// What the box at `address` holds, or `None` if there is no such box.
    fn get(&self, address: Address) -> Option<V>;

    /// Replaces what the box at `address` holds. Without such a box, it does nothing.
    fn set(&mut self, address: Address, value: V);

    /// Whether there are no boxes.
    fn is_empty(&self) -> bool {
        self.len() == 0
    }
}

/// A store whose clones share structure, so keeping every version of it is cheap.
#[derive(Clone, Debug)]
pub struct PersistentStore<V: Clone>(im::HashMap<Address, V>);

/// A store that overwrites its boxes, as a real machine does. A clone copies them all.
#[derive(Clone, Debug)]
pub struct InPlaceStore<V>(Vec<V>);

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
        self.0.insert(address, value);
        address
    }

    fn get(&self, address: Address) -> Option<V> {
        self.0.get(&address).cloned()
    }

    fn set(&mut self, address: Address, value: V) {
        if let Some(content) = self.0.get_mut(&address) {
            *content = value;
        }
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
        self.0.push(value);
        Address(self.len() - 1)
    }

    fn get(&self, address: Address) -> Option<V> {
        self.0.get(address.0).cloned()
    }

    fn set(&mut self, address: Address, value: V) {
        if let Some(content) = self.0.get_mut(address.0) {
            *content = value;
        }
    }
}
