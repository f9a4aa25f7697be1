//! Programs that are parsed once, and then run with many different mistakes.
//!
//! A *model* is a reference interpreter to which known mistakes can be added.

use std::cell::RefCell;
use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;

use crate::mistakes::{Mistake, Model, Prediction, Script, Trial};

/// The most steps that a model may take without mistakes.
const FUEL: usize = 20_000;
/// With mistakes, a run counts as endless after so many times the right run's steps, and some more.
const SLOWDOWN: usize = 8;
const SPARE_STEPS: usize = 1_000;

/// A model that remembers the programs that it has read, since a diagnosis runs each many times.
pub(super) struct CachingModel {
    model: Model,
    exercises: RefCell<HashMap<String, Option<Rc<Exercise>>>>,
}

/// A program that a model has parsed.
pub(super) struct Exercise {
    script: Script,
    /// The outcome without mistakes.
    pub(super) right: Prediction,
    fuel: usize,
}

impl CachingModel {
    pub(super) fn new(model: &Model) -> Rc<Self> {
        Rc::new(Self { model: model.clone(), exercises: RefCell::default() })
    }

    /// It is `None` if the model cannot tell the right outcome of `source`.
    pub(super) fn read(&self, source: &str) -> Option<Rc<Exercise>> {
        let mut exercises = self.exercises.borrow_mut();
        let read = || Exercise::new(&self.model, source).map(Rc::new);
        exercises.entry(source.into()).or_insert_with(read).clone()
    }
}

impl Exercise {
    fn new(model: &Model, source: &str) -> Option<Self> {
        let script = model(source)?;
        let mut trial = Trial::new(&[], FUEL);
        let right = script(&mut trial);
        if matches!(right, Prediction::Endless | Prediction::Unknown) {
            return None;
        }
        let steps = FUEL - trial.fuel;
        Some(Self { script, right, fuel: SLOWDOWN * steps + SPARE_STEPS })
    }

    pub(super) fn predict(&self, mistakes: &[Mistake]) -> Prediction {
        (self.script)(&mut Trial::new(mistakes, self.fuel))
    }

    pub(super) fn is_affected_by(&self, mistakes: &[Mistake]) -> bool {
        self.predict(mistakes) != self.right
    }

    /// The run with `mistakes`, once it has ended.
    pub(super) fn trial<'m>(&self, mistakes: &'m [Mistake]) -> Trial<'m> {
        let mut trial = Trial::new(mistakes, self.fuel);
        (self.script)(&mut trial);
        trial
    }

    /// Each further mistake that the run with `mistakes` has a chance to make.
    pub(super) fn suspects(&self, mistakes: &[Mistake]) -> BTreeSet<Mistake> {
        Trial::new(mistakes, self.fuel).suspects(&self.script)
    }
}
