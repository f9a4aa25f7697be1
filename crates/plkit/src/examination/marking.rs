//! What an examination knows of a language, beyond its generator.

mod lazyrec;

use plkit_check::test_limits;

use super::sitting::{Kind, Question};
use crate::mistakes::Model;
use crate::mistakes::eager::{self, Family};
use crate::{Chosen, Variant};

/// An example of each form of X-FIBER that has an operand. Every loop also has `if`, `val`, `+`, `*`,
/// `<` and a call.
const FORMS_IN_LOOPS: [&str; 16] = [
    "0",
    "7 / 2",
    "7 % 2",
    "7 == 2",
    "(7, 2)",
    "(7, 2)._1",
    "7 :: Nil",
    "Nil.isEmpty",
    "(7 :: Nil).head",
    "(7 :: Nil).tail",
    "7.isInstanceOf[Int]",
    "def f() = 7; 2",
    "vcc k; 7",
    "vcc k; k(7)",
    "try 7 catch 2",
    "try throw 7 catch x => x",
];

#[derive(Clone)]
pub(crate) struct Marking {
    /// The ways in which students build an interpreter.
    pub(super) models: Vec<Model>,
    pub(super) is_dynamic: bool,
    /// What may stand before and after a program without changing its outcome.
    pub(super) surroundings: &'static [[&'static str; 2]],
    /// Programs that are asked only to decide between two mistakes that the probes cannot tell apart.
    pub(super) tie_breakers: Vec<Question>,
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
            tie_breakers: Vec::new(),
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
        let models = eager::models(Family::XFiber, reference, plain.is_dynamic);
        Self { models, tie_breakers: loops(reference), ..plain }
    }
}

/// For each form, a loop that evaluates it 40 times, one after another.
///
/// A recursion through an operand takes exponential time if the form evaluates that operand twice,
/// and also if it calls its continuation twice. A loop does so only in the second case.
fn loops(reference: &Variant) -> Vec<Question> {
    let mut loops = Vec::new();
    for form in FORMS_IN_LOOPS {
        let source = format!("def r(n) = if (n < 1) 0 else val z = ({form}); r(n + -1); r(40)");
        // FIBER lacks some of the forms.
        if reference.run(&source, &test_limits()).is_ok() {
            loops.push(Question { source, kind: Kind::SlowProbe });
        }
    }
    loops
}
