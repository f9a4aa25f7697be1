//! Finding the mistakes with which a model gives the answers that an interpreter gave.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::rc::Rc;

use super::deadline::Deadline;
use super::exercise::{CachingModel, Exercise};
use super::fit::{Fit, fit};
use super::sitting::{Kind, Record};
use crate::mistakes::{Mistake, Prediction};

/// The wrong answers that an explanation is sought for, in each of a few rounds.
const ATTEMPTS: usize = 60;
const ROUNDS: usize = 3;

/// Which mistakes a theory may have.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Breadth {
    /// Only those of one form, since not every form has been tried.
    OneForm,
    /// Any. Of two that explain the same answers, the one in fewer forms is chosen.
    Any,
    /// Any. Of two that explain the same answers, the one in more forms is chosen.
    Widest,
}

/// A model, and the mistakes that it is to make.
#[derive(Clone, Default)]
pub(super) struct Theory {
    model: Option<Rc<CachingModel>>,
    pub(super) mistakes: Vec<Mistake>,
}

/// The search for a theory. It is greedy: it takes the shortest wrong answer that is unexplained,
/// and adopts the mistake that explains this one and the most others.
struct Inquiry<'r> {
    cases: Vec<Case<'r>>,
    mistakes: Vec<Mistake>,
    /// The result of `support` for each mistake that was tried since the last one was adopted.
    known_support: BTreeMap<Mistake, Option<usize>>,
    breadth: Breadth,
    deadline: &'r Deadline,
}

/// An answer, and what the mistakes that were adopted so far predict for its program.
struct Case<'r> {
    record: &'r Record,
    exercise: Rc<Exercise>,
    predicted: Prediction,
}

impl Theory {
    /// The theory that leaves the fewest wrong answers unexplained. At the `deadline`, it has only
    /// the mistakes that were found by then.
    pub(super) fn of(
        models: &[Rc<CachingModel>],
        records: &[Record],
        breadth: Breadth,
        deadline: &Deadline,
    ) -> Self {
        let mut best = Self::default();
        let mut fewest_unexplained = usize::MAX;
        for model in models {
            let mut inquiry = Inquiry::new(model, records, breadth, deadline);
            inquiry.pursue();
            inquiry.drop_redundant_mistakes();
            inquiry.reconsider_mistakes();
            let unexplained = inquiry.unexplained().len();
            if unexplained < fewest_unexplained {
                fewest_unexplained = unexplained;
                best = Self { model: Some(Rc::clone(model)), mistakes: inquiry.mistakes };
            }
            if unexplained == 0 || deadline.has_passed() {
                break;
            }
        }
        best
    }

    pub(super) fn read(&self, source: &str) -> Option<Rc<Exercise>> {
        self.model.as_ref()?.read(source)
    }

    /// Whether the theory predicts a crash or a hang for `source`.
    pub(super) fn predicts_crash_or_hang(&self, source: &str) -> bool {
        self.read(source).is_some_and(|exercise| exercise.predict(&self.mistakes).is_costly())
    }

    /// Whether `some` mistakes, with no others, change the outcome of `source`.
    pub(super) fn is_affected_by(&self, some: &[Mistake], source: &str) -> bool {
        self.read(source).is_some_and(|exercise| exercise.is_affected_by(some))
    }

    /// The prediction for `source`, if it would be another without `some` of the mistakes.
    pub(super) fn effect_of(&self, some: &[Mistake], source: &str) -> Option<Prediction> {
        let exercise = self.read(source)?;
        let predicted = exercise.predict(&self.mistakes);
        (predicted != exercise.predict(&self.without(some))).then_some(predicted)
    }

    pub(super) fn without(&self, some: &[Mistake]) -> Vec<Mistake> {
        without(&self.mistakes, some)
    }

    /// Whether the interpreter's wrong answer is what `some` of the mistakes lead to.
    pub(super) fn is_shown_by(&self, some: &[Mistake], record: &Record) -> bool {
        if !record.is_wrong || record.is_ambiguous() {
            return false;
        }
        let effect = self.effect_of(some, &record.question.source);
        effect.is_some_and(|predicted| fit(&predicted, record) == Fit::Confirms)
    }

    /// The mistakes that would give the wrong answer of `record` in the place of `cause`.
    pub(super) fn rivals(&self, cause: &[Mistake], record: &Record) -> Vec<Mistake> {
        let Some(exercise) = self.read(&record.question.source) else { return Vec::new() };
        let others = self.without(cause);
        let mut rivals = Vec::from_iter(exercise.suspects(&others));
        rivals.retain(|rival| !cause.iter().any(|mistake| mistake.resembles(*rival)));
        rivals.retain(|rival| {
            fit(&exercise.predict(&with(&others, *rival)), record) == Fit::Confirms
        });
        rivals
    }

    /// The prediction for `source` with `rival` added, if only that addition makes it go wrong.
    pub(super) fn effect_of_adding(&self, rival: Mistake, source: &str) -> Option<Prediction> {
        let exercise = self.read(source)?;
        let predicted = exercise.predict(&with(&self.mistakes, rival));
        let is_due_to_rival =
            predicted != exercise.right && !exercise.is_affected_by(&self.mistakes);
        is_due_to_rival.then_some(predicted)
    }
}

impl<'r> Inquiry<'r> {
    fn new(
        model: &CachingModel,
        records: &'r [Record],
        breadth: Breadth,
        deadline: &'r Deadline,
    ) -> Self {
        let mut cases = Vec::new();
        for record in records.iter().filter(|record| !record.is_ambiguous()) {
            if let Some(exercise) = model.read(&record.question.source) {
                cases.push(Case { record, predicted: exercise.right.clone(), exercise });
            }
        }
        Self { cases, mistakes: Vec::new(), known_support: BTreeMap::new(), breadth, deadline }
    }

    fn pursue(&mut self) {
        for _ in 0..ROUNDS {
            let known = self.mistakes.len();
            let mut attempts = ATTEMPTS;
            for index in self.unexplained() {
                let case = &self.cases[index];
                // A random program is so large that many mistakes would fit it by chance.
                let is_probe = case.record.question.kind != Kind::Random;
                if is_probe && attempts > 0 && !case.is_explained() {
                    match self.best_for(index) {
                        Some(mistake) => self.set_mistakes(with(&self.mistakes, mistake)),
                        None => attempts -= 1,
                    }
                }
            }
            if self.mistakes.len() == known {
                break;
            }
        }
    }

    /// Drops each mistake that later ones have made needless. If `val` and calls both lack a case,
    /// every program with a name fails, and so a missing case for names looks likeliest at first.
    fn drop_redundant_mistakes(&mut self) {
        for mistake in self.mistakes.clone() {
            let others = without(&self.mistakes, &[mistake]);
            let is_needed = self.cases.iter().any(|case| {
                let predicted_without = case.exercise.predict(&others);
                let fit_without = fit(&predicted_without, case.record);
                match fit(&case.predicted, case.record) {
                    _ if predicted_without == case.predicted => false,
                    Fit::Confirms if case.record.is_wrong => fit_without != Fit::Confirms,
                    Fit::Confirms => fit_without == Fit::Contradicts,
                    Fit::Open | Fit::Contradicts => false,
                }
            });
            if !is_needed {
                self.set_mistakes(others);
            }
        }
    }

    /// Chooses each mistake anew, now that the others are known. An early choice had to explain
    /// answers that were really due to a mistake that was found later.
    fn reconsider_mistakes(&mut self) {
        if self.mistakes.len() < 2 {
            return;
        }
        for mistake in self.mistakes.clone() {
            if self.deadline.has_passed() {
                return;
            }
            let original = self.mistakes.clone();
            let unexplained_before = self.unexplained();
            self.set_mistakes(without(&original, &[mistake]));
            let mut unexplained = self.unexplained().into_iter();
            let depends_on_mistake = unexplained.find(|index| !unexplained_before.contains(index));
            if let Some(replacement) = depends_on_mistake.and_then(|index| self.best_for(index)) {
                self.set_mistakes(with(&self.mistakes, replacement));
            }
            let is_replaced = self.mistakes.len() == original.len();
            if !is_replaced || self.unexplained().len() > unexplained_before.len() {
                self.set_mistakes(original);
            }
        }
    }

    /// The indices of the wrong answers that are left, the shortest probe first.
    fn unexplained(&self) -> Vec<usize> {
        let mut left = Vec::from_iter(0..self.cases.len());
        left.retain(|index| !self.cases[*index].is_explained());
        left.sort_by_key(|index| {
            let question = &self.cases[*index].record.question;
            (question.kind, question.source.len())
        });
        left
    }

    fn set_mistakes(&mut self, mistakes: Vec<Mistake>) {
        for case in &mut self.cases {
            case.predicted = case.exercise.predict(&mistakes);
        }
        self.mistakes = mistakes;
        self.known_support.clear();
    }

    /// Of the mistakes that give the answer at `index`, the one that explains the most others.
    /// There is none if the deadline comes before all have been compared.
    fn best_for(&mut self, index: usize) -> Option<Mistake> {
        let mut candidates = Vec::new();
        for suspect in self.cases[index].exercise.suspects(&self.mistakes) {
            if self.deadline.has_passed() {
                return None;
            }
            let is_too_broad = self.breadth == Breadth::OneForm && suspect.is_broad();
            if is_too_broad || !self.gives_answer(suspect, &self.cases[index]) {
                continue;
            }
            let known = self.known_support.get(&suspect).copied();
            let support = known.unwrap_or_else(|| self.support(suspect));
            self.known_support.insert(suspect, support);
            if let Some(support) = support {
                let has_wanted_breadth = suspect.is_broad() == (self.breadth == Breadth::Widest);
                candidates.push((support, has_wanted_breadth, Reverse(suspect)));
            }
        }
        let (_, _, Reverse(best)) = candidates.into_iter().max()?;
        Some(best)
    }

    fn gives_answer(&self, mistake: Mistake, case: &Case) -> bool {
        let after = case.exercise.predict(&with(&self.mistakes, mistake));
        after != case.predicted && fit(&after, case.record) == Fit::Confirms
    }

    /// How many more wrong answers `mistake` explains, unless other answers speak against it.
    fn support(&self, mistake: Mistake) -> Option<usize> {
        let mistakes = with(&self.mistakes, mistake);
        let mut explained = 0;
        // Wrong answers to probes for which `mistake` predicts another wrong answer.
        let mut missed = 0;
        // Answers to random programs that fit without `mistake`, but not with it.
        let mut against = 0;
        for case in &self.cases {
            let after = case.exercise.predict(&mistakes);
            let is_probe = case.record.question.kind != Kind::Random;
            match (case.is_explained(), fit(&after, case.record)) {
                _ if after == case.predicted => {}
                (false, Fit::Confirms) => explained += 1,
                (false, Fit::Contradicts) => missed += usize::from(is_probe),
                (true, Fit::Contradicts) if is_probe => return None,
                // In a larger program, an unknown mistake may happen to undo this one.
                (true, Fit::Contradicts) => against += 1,
                _ => {}
            }
        }
        // Other faults blur the evidence, so some contradictions are tolerated.
        (missed <= explained / 2 && against <= explained / 20).then_some(explained)
    }
}

impl Case<'_> {
    fn is_explained(&self) -> bool {
        let is_affected = self.predicted != self.exercise.right;
        !self.record.is_wrong
            || (is_affected && fit(&self.predicted, self.record) != Fit::Contradicts)
    }
}

fn with(mistakes: &[Mistake], added: Mistake) -> Vec<Mistake> {
    [mistakes, &[added]].concat()
}

fn without(mistakes: &[Mistake], removed: &[Mistake]) -> Vec<Mistake> {
    mistakes.iter().copied().filter(|mistake| !removed.contains(mistake)).collect()
}
