//! Checks that the example of a mutation exposes it.

use plkit_bfae::Bfae;
use plkit_semantics::Variant;
use plkit_xfiber::XFiber;

use super::Mutation;
use crate::mistakes::eager::{self, Family};
use crate::mistakes::{Mistake, MutantRun, lazy};

const FUEL: usize = 20_000;

pub(super) enum Language {
    Bfae,
    XFiber,
    LazyRec,
}

/// Whether a mutation that `is_wanted` changes the outcome of `source`, in some place.
pub(super) fn is_exposed(
    is_wanted: fn(Mutation) -> bool,
    language: Language,
    source: &str,
) -> bool {
    let metamutants = match language {
        Language::Bfae => eager::metamutants(Family::Bfae, &Variant::new(Bfae::new()), false),
        Language::XFiber => eager::metamutants(Family::XFiber, &Variant::new(XFiber::new()), false),
        Language::LazyRec => vec![lazy::metamutant()],
    };
    metamutants.iter().any(|metamutant| {
        let program = metamutant(source).unwrap_or_else(|| panic!("{source} does not parse"));
        let outcome = |mistakes: &[Mistake]| program(&mut MutantRun::new(mistakes, FUEL));
        let mut suspects = MutantRun::new(&[], FUEL).suspects(&program).into_iter();
        suspects.any(|mistake| is_wanted(mistake.mutation) && outcome(&[mistake]) != outcome(&[]))
    })
}

#[test]
fn a_program_that_reaches_a_mutation_need_not_expose_it() {
    let is_swap = |mutation| mutation == Mutation::SwapsOperands;
    assert!(is_exposed(is_swap, Language::XFiber, "1 < 2"));
    assert!(!is_exposed(is_swap, Language::XFiber, "2 < 2"));
}
