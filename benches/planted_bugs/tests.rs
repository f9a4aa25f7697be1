//! The benchmark is sound: its bugs are real, and its correct passes are correct.

use plkit::{bfae::Bfae, fiber::Fiber, fvae::Fvae, lazyrec::LazyRec, xfiber::XFiber};

use crate::measure::{baseline_cases, check_correct, check_witnesses, plkit_cases};
use crate::subject::Subject;

const CASES: usize = 1_000;

#[test]
fn every_witness_fails_its_mutant_and_not_the_correct_pass() {
    assert_witnesses_hold::<Fvae>();
    assert_witnesses_hold::<Bfae>();
    assert_witnesses_hold::<Fiber>();
    assert_witnesses_hold::<XFiber>();
    assert_witnesses_hold::<LazyRec>();
}

#[test]
fn every_correct_pass_keeps_the_meaning_of_generated_programs() {
    assert_meanings_are_kept::<Fvae>();
    assert_meanings_are_kept::<Bfae>();
    assert_meanings_are_kept::<Fiber>();
    assert_meanings_are_kept::<XFiber>();
    assert_meanings_are_kept::<LazyRec>();
}

fn assert_witnesses_hold<L: Subject>() {
    for pass in L::passes() {
        check_witnesses::<L>(&pass).unwrap();
    }
}

fn assert_meanings_are_kept<L: Subject>() {
    let mut cases = plkit_cases::<L>(CASES);
    cases.extend(baseline_cases::<L>(CASES));
    for pass in L::passes() {
        check_correct(&pass, &cases).unwrap();
    }
}
