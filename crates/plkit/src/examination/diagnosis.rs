//! Finding the mistakes with which a model gives the answers that an interpreter gave.

use std::cmp::Reverse;

use plkit_check::Answer;

use super::Marking;
use super::sitting::{Kind, Record};
use crate::ErrorKind;
use crate::mistakes::{Mistake, Model, Prediction, Script, Trial};

/// The steps of a model without mistakes.
const FUEL: usize = 20_000;
/// The wrong answers that an explanation is sought for, in each of a few rounds.
const ATTEMPTS: usize = 60;
const ROUNDS: usize = 3;

/// Which mistakes a theory may have.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Breadth {
    /// Only those of one form, since not every form has been tried.
    OneForm,
    /// Any, and of two that explain the same the narrower.
    Any,
    /// Any, and of two that explain the same the broader.
    Widest,
}

/// A model, and the mistakes that it is to make.
#[derive(Clone)]
pub(super) struct Theory {
    model: Option<Model>,
    pub(super) mistakes: Vec<Mistake>,
}

/// A program as a model has read it.
pub(super) struct Exercise {
    script: Script,
    /// The outcome without mistakes.
    right: Prediction,
    fuel: usize,
}

/// How an answer stands to a prediction.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Fit {
    Contradicts,
    /// The model cannot tell.
    Open,
    Confirms,
}

/// The search for a theory.
struct Inquiry<'r> {
    cases: Vec<(&'r Record, Exercise, Prediction)>,
    mistakes: Vec<Mistake>,
    breadth: Breadth,
}

impl Theory {
    /// The theory that leaves the fewest wrong answers unexplained.
    pub(super) fn of(marking: &Marking, records: &[Record], breadth: Breadth) -> Self {
        let mut best = (usize::MAX, Self { model: None, mistakes: Vec::new() });
        for model in &marking.models {
            let cases = records.iter().filter(|it| !it.is_murky).flat_map(|record| {
                let exercise = Exercise::new(model, &record.question.source)?;
                let right = exercise.right.clone();
                Some((record, exercise, right))
            });
            let mut inquiry = Inquiry { cases: cases.collect(), mistakes: Vec::new(), breadth };
            inquiry.pursue();
            let left = inquiry.unexplained().len();
            if left < best.0 {
                best = (left, Self { model: Some(model.clone()), mistakes: inquiry.mistakes });
            }
            if left == 0 {
                break;
            }
        }
        best.1
    }

    pub(super) fn read(&self, source: &str) -> Option<Exercise> {
        Exercise::new(self.model.as_ref()?, source)
    }

    /// Whether it has `source` end in a crash or a hang.
    pub(super) fn expects_loss(&self, source: &str) -> bool {
        self.read(source).is_some_and(|it| it.predict(&self.mistakes).is_costly())
    }

    /// The prediction for `exercise`, if it would be another without `some` of the mistakes.
    pub(super) fn effect_of(&self, some: &[Mistake], exercise: &Exercise) -> Option<Prediction> {
        Some(exercise.predict(&self.mistakes))
            .filter(|it| *it != exercise.predict(&self.without(some)))
    }

    pub(super) fn without(&self, some: &[Mistake]) -> Vec<Mistake> {
        self.mistakes.iter().copied().filter(|it| !some.contains(it)).collect()
    }

    /// Whether the interpreter's wrong answer is what `some` of the mistakes lead to.
    pub(super) fn is_shown_by(&self, some: &[Mistake], record: &Record) -> bool {
        let effect = self.read(&record.question.source).and_then(|it| self.effect_of(some, &it));
        record.is_wrong
            && !record.is_murky
            && effect.is_some_and(|it| fit(&it, record) == Fit::Confirms)
    }
}

impl Exercise {
    fn new(model: &Model, source: &str) -> Option<Self> {
        let (script, mut trial) = (model(source)?, Trial::new(&[], FUEL));
        let right = script(&mut trial);
        let fuel = 8 * (FUEL - trial.fuel) + 1_000;
        (!matches!(right, Prediction::Endless | Prediction::Unknown)).then_some(Self {
            script,
            right,
            fuel,
        })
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

    fn predict(&self, mistakes: &[Mistake]) -> Prediction {
        (self.script)(&mut Trial::new(mistakes, self.fuel))
    }
}

impl Inquiry<'_> {
    fn pursue(&mut self) {
        for _ in 0..ROUNDS {
            let (known, mut attempts) = (self.mistakes.len(), ATTEMPTS);
            for index in self.unexplained() {
                // Some mistake or other fits any large program.
                let is_small = self.cases[index].0.question.kind != Kind::Random;
                if is_small && attempts > 0 && !self.is_explained(index) {
                    match self.best_for(index) {
                        Some(mistake) => self.adopt(mistake),
                        None => attempts -= 1,
                    }
                }
            }
            if self.mistakes.len() == known {
                break;
            }
        }
    }

    /// The wrong answers that are left, the plainest first.
    fn unexplained(&self) -> Vec<usize> {
        let mut left = Vec::from_iter((0..self.cases.len()).filter(|it| !self.is_explained(*it)));
        left.sort_by_key(|it| {
            (self.cases[*it].0.question.kind, self.cases[*it].0.question.source.len())
        });
        left
    }

    fn is_explained(&self, index: usize) -> bool {
        let (record, exercise, predicted) = &self.cases[index];
        !record.is_wrong
            || (*predicted != exercise.right && fit(predicted, record) != Fit::Contradicts)
    }

    fn with(&self, mistake: Mistake) -> Vec<Mistake> {
        [&self.mistakes[..], &[mistake]].concat()
    }

    fn adopt(&mut self, mistake: Mistake) {
        self.mistakes.push(mistake);
        for (_, exercise, predicted) in &mut self.cases {
            *predicted = exercise.predict(&self.mistakes);
        }
    }

    /// Of the mistakes that give the answer at `index`, the one that explains the most others.
    fn best_for(&self, index: usize) -> Option<Mistake> {
        let (record, exercise, before) = &self.cases[index];
        let gives_answer = |mistake: &Mistake| {
            let after = exercise.predict(&self.with(*mistake));
            after != *before && fit(&after, record) == Fit::Confirms
        };
        let suspects =
            Trial::new(&self.mistakes, exercise.fuel).suspects(&exercise.script).into_iter();
        let suspects = suspects.filter(|it| self.breadth != Breadth::OneForm || !it.is_broad());
        let scored = suspects.filter(gives_answer).flat_map(|it| Some((self.support(it)?, it)));
        let is_wanted = |it: &Mistake| it.is_broad() == (self.breadth == Breadth::Widest);
        scored.max_by_key(|(support, it)| (*support, is_wanted(it), Reverse(*it))).map(|(_, it)| it)
    }

    /// How many more wrong answers `mistake` explains, unless other answers speak against it.
    fn support(&self, mistake: Mistake) -> Option<usize> {
        let (mistakes, mut explained, mut missed, mut against) = (self.with(mistake), 0, 0, 0);
        for (index, (record, exercise, before)) in self.cases.iter().enumerate() {
            let after = exercise.predict(&mistakes);
            let is_probe = record.question.kind != Kind::Random;
            match (self.is_explained(index), fit(&after, record)) {
                _ if after == *before => {}
                (false, Fit::Confirms) => explained += 1,
                (false, Fit::Contradicts) => missed += usize::from(is_probe),
                (true, Fit::Contradicts) if is_probe => return None,
                // In a larger program, an unknown mistake may happen to undo this one.
                (true, Fit::Contradicts) => against += 1,
                _ => {}
            }
        }
        (missed <= explained / 2 && against <= explained / 20).then_some(explained)
    }
}

impl Prediction {
    pub(super) fn is_costly(&self) -> bool {
        matches!(self, Self::Crash | Self::Overflow | Self::Endless)
    }
}

fn fit(predicted: &Prediction, record: &Record) -> Fit {
    use Answer::{Crash, Error, Failure, Hang, Value};
    let (got, kind) = (&record.got, record.question.kind);
    let has_wrong_kind = record.is_wrong && matches!((&record.expected, got), (Error(_), Error(_)));
    let fits = match (predicted, got) {
        (Prediction::Unknown, _) => return Fit::Open,
        (_, Error(Some(ErrorKind::Syntax))) => *predicted == Prediction::Unreadable,
        // Scala's `???` and Python's exception say what the matter is.
        (Prediction::Failure, Crash(how)) if how.contains("NotImplemented") => true,
        (Prediction::Unreadable, Crash(how)) if how.contains("NotImplemented") => false,
        // What fails anyway tells nothing of why it fails.
        (Prediction::Failure, Error(_) | Failure(_) | Crash(_))
            if !matches!(record.expected, Value(_)) =>
        {
            return Fit::Open;
        }
        // How long is too long is known only of a program that was made to show it.
        (Prediction::Endless, Value(_) | Error(_) | Failure(_)) if kind != Kind::SlowProbe => {
            return Fit::Open;
        }
        // In a larger program, a vague prediction would fit the work of other mistakes as well.
        (Prediction::AnyValue | Prediction::OtherValue(_), _) if kind == Kind::Random => {
            return Fit::Open;
        }
        (Prediction::Crash, Crash(how)) => {
            !["StackOverflow", "RecursionError"].iter().any(|it| how.contains(it))
        }
        (Prediction::Value(value), Value(other)) => value == other,
        (Prediction::OtherValue(value), Value(other)) => value != other,
        (Prediction::Error(kind), Error(Some(other))) if has_wrong_kind => kind == other,
        (Prediction::OtherError(_), Error(_)) if !record.is_wrong && record.expected != *got => {
            return Fit::Open;
        }
        (Prediction::OtherError(kind), Error(Some(other))) => kind != other,
        (Prediction::AnyValue, Value(_))
        | (Prediction::Error(_), Error(_) | Failure(_))
        | (Prediction::Unreadable, Error(None) | Failure(_) | Crash(_))
        | (Prediction::Failure, Error(_) | Failure(_) | Crash(_))
        | (Prediction::Overflow, Crash(_))
        | (Prediction::Endless, Hang | Crash(_)) => true,
        _ => false,
    };
    if fits { Fit::Confirms } else { Fit::Contradicts }
}
