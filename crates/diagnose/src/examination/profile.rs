//! What an examination knows of a language, beyond its generator.

mod lazyrec;

use plkit_check::test_limits;

use super::test_run::{ProgramKind, Question};
use crate::KnownMistakes;
use crate::mistakes::Metamutant;
use crate::mistakes::eager::{self, Family};
use plkit_semantics::Variant;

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
pub(super) struct LanguageProfile {
    /// One for each way in which students build an interpreter.
    pub(super) metamutants: Vec<Metamutant>,
    /// Whether the right interpreter has dynamic scoping.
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

impl LanguageProfile {
    /// The profile of a language in which every outcome is settled, and no mistake is known.
    pub(super) fn plain() -> Self {
        Self {
            metamutants: Vec::new(),
            is_dynamic: false,
            surroundings: &[["(z => z)(", ")"], ["val z = 0; (", ")"]],
            tie_breakers: Vec::new(),
            is_settled: |_| true,
            tidy: |source| source,
            is_same_result: |_, _, _| false,
        }
    }

    /// The profile of the language with these mistakes, whose right interpreter is `reference`.
    pub(super) fn of(known_mistakes: KnownMistakes, reference: &Variant) -> Self {
        match known_mistakes {
            KnownMistakes::Bfae => Self::of_eager(Family::Bfae, reference, false),
            KnownMistakes::DynamicBfae => Self::of_eager(Family::Bfae, reference, true),
            KnownMistakes::XFiber => Self::of_eager(Family::XFiber, reference, false),
            KnownMistakes::DynamicXFiber => Self::of_eager(Family::XFiber, reference, true),
            KnownMistakes::LazyRec => Self::of_lazyrec(),
        }
    }

    fn of_eager(family: Family, reference: &Variant, is_dynamic: bool) -> Self {
        let metamutants = eager::metamutants(family, reference, is_dynamic);
        let tie_breakers = match family {
            Family::Bfae => Vec::new(),
            Family::XFiber => loops(reference),
        };
        Self { metamutants, is_dynamic, tie_breakers, ..Self::plain() }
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
            loops.push(Question { source, kind: ProgramKind::SlowProbe });
        }
    }
    loops
}
