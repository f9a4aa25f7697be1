//! What an examination knows of a language, beyond its generator.

mod lazyrec;

use crate::mistakes::Model;
use crate::mistakes::eager::{self, Family};
use crate::{Chosen, Variant};

#[derive(Clone)]
pub(crate) struct Marking {
    /// The ways in which students build an interpreter.
    pub(super) models: Vec<Model>,
    pub(super) is_dynamic: bool,
    /// What may stand before and after a program without changing its outcome.
    pub(super) surroundings: &'static [[&'static str; 2]],
    /// Whether the specification settles the outcome of a program.
    pub(super) is_settled: fn(&str) -> bool,
    /// Makes a random program likelier to be settled.
    pub(super) tidy: fn(String) -> String,
    /// Whether, for a program, the right result and another text are the same.
    pub(super) is_same_result: fn(&str, &str, &str) -> bool,
}

impl Marking {
    /// Everything is settled, and no mistake is known.
    pub(crate) fn plain(chosen: &Chosen, _: &Variant) -> Self {
        Self {
            models: Vec::new(),
            is_dynamic: chosen.has("dynamic"),
            surroundings: &[["(z => z)(", ")"], ["val z = 0; (", ")"]],
            is_settled: |_| true,
            tidy: |source| source,
            is_same_result: |_, _, _| false,
        }
    }

    pub(crate) fn of_bfae(chosen: &Chosen, reference: &Variant) -> Self {
        let plain = Self::plain(chosen, reference);
        Self { models: eager::models(Family::Bfae, reference, plain.is_dynamic), ..plain }
    }

    pub(crate) fn of_xfiber(chosen: &Chosen, reference: &Variant) -> Self {
        let plain = Self::plain(chosen, reference);
        Self { models: eager::models(Family::XFiber, reference, plain.is_dynamic), ..plain }
    }
}
