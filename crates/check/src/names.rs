//! The names in generated programs.

use std::collections::BTreeSet;

use plkit_values::Name;

use crate::probes::reference;
use crate::{Dice, Generate, test_limits};

/// The names that the programs of `L` use without defining them, such as LazyRec's `plus`.
pub(crate) fn predefined_names<L: Generate>() -> BTreeSet<Name> {
    const SAMPLES: usize = 200;
    let Some(reference) = reference::<L>() else { return BTreeSet::new() };
    let mut dice = Dice::new(0);
    let programs = (0..SAMPLES).map(|_| L::generate(&mut dice, 20));
    let mut names = BTreeSet::from_iter(programs.flat_map(|program| program.free_names()));
    names.retain(|name| reference.run(name, &test_limits()).is_ok());
    names
}

/// Whether `L` reads `name` as a variable, and not as a keyword or as something longer.
#[cfg(feature = "proptest")]
pub(crate) fn is_variable<L: Generate>(name: &str) -> bool {
    let tree = L::parse(name, &plkit_diagnostics::Limits::default());
    tree.is_ok_and(|tree| tree.variable().is_some_and(|variable| *variable == *name))
}
