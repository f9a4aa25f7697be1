//! Environments: a short chain of layers over a persistent hash table.
//!
//! A layer is cheap to add and a table is quick to search. A chain that grows long is merged into
//! its table, which also forgets hidden bindings, so a loop under dynamic scoping does not grow.

use std::cell::{Cell, OnceCell};
use std::{any::Any, cmp::Ordering, collections::BTreeMap, fmt, iter::successors, rc::Rc};

use crate::{MemoryReservation, Name, Serial, Shared};

/// No chain is longer than this.
const LONGEST_CHAIN: u8 = 32;
/// A chain this long is merged if it is extended often, as a closure's is. Otherwise each call
/// would pass [`LONGEST_CHAIN`] and make a table of its own.
const LONG_CHAIN: u8 = 12;
const OFTEN: u8 = 16;

/// An immutable map from names to values: the σ of the rules.
///
/// Two environments are equal only if one is a clone of the other.
///
/// ```
/// let outer = plkit_values::Env::new().bind("x", 1);
/// let inner = outer.bind("x", 2);
/// assert_eq!((outer.get("x"), inner.get("x"), inner.get("y")), (Some(1), Some(2), None));
/// ```
pub struct Env<V: 'static>(Option<Shared<Layer<V>>>);

/// Bindings that enter an environment together, in constant time however many they are.
pub struct Group<V: 'static>(Shared<Members<V>>);

struct Layer<V: 'static> {
    bindings: Bindings<V>,
    parent: Env<V>,
    height: u8,
    /// Which box a lone binding means, if its value is an address.
    serial: Option<Serial>,
    extensions: Cell<u8>,
    merged: OnceCell<Env<V>>,
}

enum Bindings<V: 'static> {
    One(Name, V),
    Group(Group<V>),
    Table(Box<(im::HashMap<Name, Entry<V>>, MemoryReservation)>),
    Payload(Rc<dyn Any>),
}

#[derive(Clone)]
enum Entry<V: 'static> {
    Value(V, Option<Serial>),
    /// The environment whose newest layer is the recursive group that has the name.
    Recursive(Env<V>),
}

type Close<V> = fn(&V, &Env<V>) -> V;

struct Members<V: 'static> {
    sorted: Vec<(Name, V)>,
    close: Option<Close<V>>,
    _reservation: MemoryReservation,
}

impl<V: Clone> Env<V> {
    /// The empty environment.
    pub fn new() -> Self {
        Self(None)
    }

    /// An environment that binds nothing, but carries `payload`. That is how a closure holds a
    /// function of the host.
    pub fn carrying(payload: impl Any) -> Self {
        Self::new().push(Bindings::Payload(Rc::new(payload)), None)
    }

    /// What this very environment was made to carry, if that is a `T`.
    #[inline]
    pub fn payload<T: Any>(&self) -> Option<&T> {
        if let Bindings::Payload(payload) = &self.0.as_ref()?.bindings {
            payload.downcast_ref()
        } else {
            None
        }
    }

    /// This environment and one more binding, which hides any other of that name.
    pub fn bind(&self, name: impl Into<Name>, value: V) -> Self {
        self.bind_box(name.into(), value, None)
    }

    /// This environment and all the bindings of `group`.
    pub fn bind_group(&self, group: &Group<V>) -> Self {
        // A recursive layer cannot keep its own table, which would point back at it.
        let merge_now = group.0.close.is_some() && self.height() >= LONG_CHAIN;
        let parent = if merge_now { self.merged() } else { self.to_extend() };
        parent.push(Bindings::Group(group.clone()), None)
    }

    /// The value that `name` is bound to.
    pub fn get(&self, name: &str) -> Option<V> {
        self.layers().find_map(|(env, layer)| match &layer.bindings {
            Bindings::One(bound, value) => compare(bound, name).is_eq().then(|| value.clone()),
            Bindings::Group(group) => group.get(name, env),
            Bindings::Table(table) => match table.0.get(name)? {
                Entry::Value(value, _) => Some(value.clone()),
                Entry::Recursive(home) => home.get(name),
            },
            Bindings::Payload(_) => None,
        })
    }

    /// Every bound name, in alphabetical order.
    pub fn names(&self) -> Vec<Name> {
        let mut names: Vec<_> = self.layers().flat_map(|(_, layer)| layer.names()).collect();
        names.sort();
        names.dedup();
        names
    }

    /// Every binding that is not hidden, in alphabetical order.
    pub fn iter(&self) -> impl Iterator<Item = (Name, V)> {
        self.names().into_iter().filter_map(|name| self.get(&name).map(|value| (name, value)))
    }

    /// Some of the newest names, and an environment that has all the other bindings.
    /// It is `None` for the empty environment.
    pub fn split(&self) -> Option<(Vec<Name>, &Self)> {
        self.0.as_ref().map(|layer| (layer.names(), &layer.parent))
    }

    /// A number that is the same for all clones of this environment, and for no other one alive.
    pub fn id(&self) -> usize {
        self.0.as_ref().map_or(0, Shared::id)
    }

    pub(crate) fn bind_box(&self, name: Name, value: V, serial: Option<Serial>) -> Self {
        self.to_extend().push(Bindings::One(name, value), serial)
    }

    /// The serial that `name` was bound with.
    pub(crate) fn serial(&self, name: &str) -> Option<Serial> {
        self.layers().find_map(|(env, layer)| match &layer.bindings {
            Bindings::One(bound, _) => compare(bound, name).is_eq().then_some(layer.serial),
            Bindings::Group(group) => group.get(name, env).map(|_| None),
            Bindings::Table(table) => table.0.get(name).map(|entry| match entry {
                Entry::Value(_, serial) => *serial,
                Entry::Recursive(_) => None,
            }),
            Bindings::Payload(_) => None,
        })?
    }

    fn layers(&self) -> impl Iterator<Item = (&Self, &Layer<V>)> {
        successors(Some(self), |env| Some(&env.0.as_ref()?.parent))
            .map_while(|env| Some((env, env.0.as_deref()?)))
    }

    fn height(&self) -> u8 {
        self.0.as_ref().map_or(0, |layer| layer.height)
    }

    fn push(self, bindings: Bindings<V>, serial: Option<Serial>) -> Self {
        let height = self.height() + 1;
        let extensions = Cell::new(0);
        let merged = OnceCell::new();
        Self(Some(Shared::new(Layer {
            bindings,
            parent: self,
            height,
            serial,
            extensions,
            merged,
        })))
    }

    fn to_extend(&self) -> Self {
        match &self.0 {
            Some(layer) if layer.height >= LONG_CHAIN && !layer.is_recursive() => {
                layer.extensions.set(layer.extensions.get().saturating_add(1));
                let merge = layer.height >= LONGEST_CHAIN || layer.extensions.get() > OFTEN;
                if merge { self.merged() } else { self.clone() }
            }
            _ => self.clone(),
        }
    }

    fn merged(&self) -> Self {
        match &self.0 {
            Some(layer) if !layer.is_recursive() => {
                layer.merged.get_or_init(|| self.merge()).clone()
            }
            _ => self.merge(),
        }
    }

    #[cold]
    #[inline(never)]
    fn merge(&self) -> Self {
        let mut table = im::HashMap::new();
        let mut added = 0;
        for (env, layer) in self.layers().collect::<Vec<_>>().into_iter().rev() {
            match &layer.bindings {
                Bindings::Table(base) => table = base.0.clone(),
                Bindings::Payload(_) => {}
                Bindings::One(name, value) => {
                    table.insert(name.clone(), Entry::Value(value.clone(), layer.serial));
                    added += 1;
                }
                Bindings::Group(group) => {
                    table.extend(group.0.sorted.iter().map(|(name, value)| match group.0.close {
                        Some(_) => (name.clone(), Entry::Recursive(env.clone())),
                        None => (name.clone(), Entry::Value(value.clone(), None)),
                    }));
                    added += group.0.sorted.len();
                }
            }
        }
        let reservation = MemoryReservation::new(copied_bytes::<V>(added, table.len()));
        Self::new().push(Bindings::Table(Box::new((table, reservation))), None)
    }
}

/// The order of `str`. Names are short, so this loop beats the call to `memcmp` that `cmp` makes.
#[inline]
fn compare(one: &str, other: &str) -> Ordering {
    one.bytes().cmp(other.bytes())
}

/// An estimate: `im` copies a node of 32 entries at each level on the way to each new name.
fn copied_bytes<V: 'static>(added: usize, length: usize) -> usize {
    let levels = length.max(32).ilog(32) as usize;
    let nodes = 1 + (added * levels).min(length / 4);
    nodes * 32 * (size_of::<(Name, Entry<V>)>() + 16)
}

impl<V: Clone> Group<V> {
    /// A group of `members`, of which a later one hides an earlier one of the same name.
    pub fn new(members: impl IntoIterator<Item = (Name, V)>) -> Self {
        Self::with(members, None)
    }

    /// A group whose members see one another. A lookup gives `close(member, env)`, where `env`
    /// already has the group, so no value points back at its environment and nothing leaks.
    pub fn recursive(
        members: impl IntoIterator<Item = (Name, V)>,
        close: fn(&V, &Env<V>) -> V,
    ) -> Self {
        Self::with(members, Some(close))
    }

    fn with(members: impl IntoIterator<Item = (Name, V)>, close: Option<Close<V>>) -> Self {
        let sorted = Vec::from_iter(BTreeMap::from_iter(members));
        let _reservation = MemoryReservation::new(size_of_val(&sorted[..]));
        Self(Shared::new(Members { sorted, close, _reservation }))
    }

    fn get(&self, name: &str, env: &Env<V>) -> Option<V> {
        let Members { sorted, close, .. } = &*self.0;
        let value = &sorted[sorted.binary_search_by(|(bound, _)| compare(bound, name)).ok()?].1;
        Some(close.map_or_else(|| value.clone(), |close| close(value, env)))
    }
}

impl<V: Clone> Layer<V> {
    fn is_recursive(&self) -> bool {
        matches!(&self.bindings, Bindings::Group(group) if group.0.close.is_some())
    }

    fn names(&self) -> Vec<Name> {
        let mut names: Vec<_> = match &self.bindings {
            Bindings::One(name, _) => vec![name.clone()],
            Bindings::Group(group) => group.0.sorted.iter().map(|(name, _)| name.clone()).collect(),
            Bindings::Table(table) => table.0.keys().cloned().collect(),
            Bindings::Payload(_) => Vec::new(),
        };
        names.sort();
        names
    }
}

impl<V> Clone for Env<V> {
    #[inline]
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<V> Clone for Group<V> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<V> Default for Env<V> {
    fn default() -> Self {
        Self(None)
    }
}

impl<V: Clone> PartialEq for Env<V> {
    fn eq(&self, other: &Self) -> bool {
        self.id() == other.id()
    }
}

impl<V: Clone> Eq for Env<V> {}

/// Only the names: closures share environments, so the values could print without end.
impl<V: Clone> fmt::Debug for Env<V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Env{:?}", self.names())
    }
}

impl<N: Into<Name>, V: Clone> FromIterator<(N, V)> for Env<V> {
    fn from_iter<I: IntoIterator<Item = (N, V)>>(bindings: I) -> Self {
        bindings.into_iter().fold(Self::new(), |env, (name, value)| env.bind(name, value))
    }
}
