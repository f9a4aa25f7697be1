//! What the strategy learns about a language before its first program.

use std::any::TypeId;
use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, PoisonError};

use crate::Generate;
use crate::names::{is_variable, predefined_names};
use crate::probes::edge_cases::EdgeCases;

/// Names that a pass is likely to take for fresh. The likeliest stand here twice.
const LIKELY_NAMES: [&str; 32] = [
    "k", "k", "v", "v", "t", "t", "tmp", "tmp", "x", "y", "f", "a", "b", "r", "c", "k0", "k1",
    "v0", "v1", "v2", "t0", "t1", "x0", "x1", "y1", "x_", "_", "_0", "tmp0", "tmp1", "arg", "e",
];

pub(super) struct Preparation {
    pub(super) edge_cases: EdgeCases,
    /// The names that must keep their spelling.
    pub(super) predefined_names: Vec<String>,
    /// Those of the [`LIKELY_NAMES`] that the language allows.
    pub(super) likely_names: Vec<String>,
}

impl Preparation {
    /// This takes as long as thousands of programs, so it is done once for each language.
    pub(super) fn of<L: Generate>() -> Arc<Self> {
        static KNOWN: Mutex<BTreeMap<TypeId, Arc<Preparation>>> = Mutex::new(BTreeMap::new());
        let mut known = KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
        known.entry(TypeId::of::<L>()).or_insert_with(|| Self::new::<L>().into()).clone()
    }

    pub(super) fn is_predefined(&self, name: &str) -> bool {
        self.predefined_names.iter().any(|predefined| predefined == name)
    }

    fn new<L: Generate>() -> Self {
        let predefined = predefined_names::<L>();
        let is_allowed = |name: &&str| is_variable::<L>(name) && !predefined.contains(*name);
        Self {
            edge_cases: EdgeCases::of::<L>(),
            likely_names: LIKELY_NAMES.into_iter().filter(is_allowed).map(String::from).collect(),
            predefined_names: predefined.iter().map(ToString::to_string).collect(),
        }
    }
}
