//! Systematic programs: every form, every position in it, and everything that can happen there.

#[cfg(feature = "proptest")]
mod contexts;
#[cfg(feature = "proptest")]
pub(crate) mod edge_cases;
mod form_examples;
mod plan;
mod shapes;
mod survey;

use std::collections::HashSet;

use plkit_semantics::Variant;

pub use self::plan::Plan;
pub(crate) use self::{plan::reference, shapes::fill};
use self::{shapes::Shapes, survey::Survey};
use crate::Generate;

/// A short program that tries one thing.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Probe {
    /// What it tries, such as `e1 < e2: a throw in e2`.
    pub name: String,
    /// The program, on one line.
    pub source: String,
    /// Whether it takes exponential time if some operand is evaluated twice.
    pub may_be_slow: bool,
}

/// The probes of `L`, those that tell the most first.
pub(crate) fn probes<L: Generate>(reference: &Variant) -> Vec<Probe> {
    // The survey tells a number by how it prints.
    let reference = reference.clone().with_plain_results();
    let mut ranked = Survey::of(&Shapes::of::<L>(), &reference);
    ranked.sort_by_key(|(rank, _)| *rank);
    let mut sources = HashSet::new();
    let mut names = HashSet::new();
    let is_new =
        |probe: &Probe| sources.insert(probe.source.clone()) && names.insert(probe.name.clone());
    ranked.into_iter().map(|(_, probe)| probe).filter(is_new).collect()
}
