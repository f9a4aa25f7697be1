//! Programs that are parsed once, and then run with many different mistakes.

use std::cell::RefCell;
use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;

use crate::mistakes::{Metamutant, Mistake, MutantRun, ParsedProgram, Prediction};

/// The most steps that a metamutant may take without mistakes.
const FUEL: usize = 20_000;
/// With mistakes, a run counts as endless after so many times the right run's steps, and some more.
const SLOWDOWN: usize = 8;
const SPARE_STEPS: usize = 1_000;

/// A metamutant that remembers the programs that it has read, since a diagnosis runs each many times.
pub(super) struct CachingMetamutant {
    metamutant: Metamutant,
    test_programs: RefCell<HashMap<String, Option<Rc<TestProgram>>>>,
}

/// A program that a metamutant has parsed.
pub(super) struct TestProgram {
    parsed: ParsedProgram,
    /// The outcome without mistakes.
    pub(super) right: Prediction,
    fuel: usize,
}

impl CachingMetamutant {
    pub(super) fn new(metamutant: &Metamutant) -> Rc<Self> {
        Rc::new(Self { metamutant: metamutant.clone(), test_programs: RefCell::default() })
    }

    /// It is `None` if the metamutant cannot tell the right outcome of `source`.
    pub(super) fn read(&self, source: &str) -> Option<Rc<TestProgram>> {
        let mut test_programs = self.test_programs.borrow_mut();
        let read = || TestProgram::new(&self.metamutant, source).map(Rc::new);
        test_programs.entry(source.into()).or_insert_with(read).clone()
    }
}

impl TestProgram {
    fn new(metamutant: &Metamutant, source: &str) -> Option<Self> {
        let parsed = metamutant(source)?;
        let mut run = MutantRun::new(&[], FUEL);
        let right = parsed(&mut run);
        if matches!(right, Prediction::Endless | Prediction::Unknown) {
            return None;
        }
        let steps = FUEL - run.fuel;
        Some(Self { parsed, right, fuel: SLOWDOWN * steps + SPARE_STEPS })
    }

    pub(super) fn predict(&self, mistakes: &[Mistake]) -> Prediction {
        (self.parsed)(&mut MutantRun::new(mistakes, self.fuel))
    }

    pub(super) fn is_affected_by(&self, mistakes: &[Mistake]) -> bool {
        self.predict(mistakes) != self.right
    }

    /// The run with `mistakes`, once it has ended.
    pub(super) fn run_with<'m>(&self, mistakes: &'m [Mistake]) -> MutantRun<'m> {
        let mut run = MutantRun::new(mistakes, self.fuel);
        (self.parsed)(&mut run);
        run
    }

    /// Each further mistake that the run with `mistakes` has a chance to make.
    pub(super) fn suspects(&self, mistakes: &[Mistake]) -> BTreeSet<Mistake> {
        MutantRun::new(mistakes, self.fuel).suspects(&self.parsed)
    }
}
