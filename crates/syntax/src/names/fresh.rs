//! Names that a tree does not have.

use std::collections::{HashMap, HashSet};

use plkit_values::Name;

use crate::{Node, Tree};

/// A supply of names that differ from those of a tree, and from one another.
///
/// ```
/// let mut names = plkit_fvae::parse("val k1 = 0; k1 + k3")?.fresh_names();
/// assert_eq!([names.fresh("k"), names.fresh("k"), names.fresh("v")], ["k2".into(), "k4".into(), "v1".into()]);
/// # Ok::<(), plkit_diagnostics::Diagnostic>(())
/// ```
#[derive(Clone, Debug)]
pub struct FreshNames {
    taken: HashSet<Name>,
    /// The last number that was tried after each stem.
    counters: HashMap<Name, usize>,
}

impl FreshNames {
    /// A new name: `stem` and a number. The number keeps it apart from the keywords.
    pub fn fresh(&mut self, stem: &str) -> Name {
        let counter = self.counters.entry(stem.into()).or_default();
        loop {
            *counter += 1;
            let name = Name::from(format!("{stem}{counter}"));
            if self.taken.insert(name.clone()) {
                return name;
            }
        }
    }
}

impl<F: Tree> Node<F> {
    /// A supply of names that this tree neither binds nor uses.
    pub fn fresh_names(&self) -> FreshNames {
        FreshNames { taken: self.names(), counters: HashMap::new() }
    }
}
