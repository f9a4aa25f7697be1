//! Finding the mistakes with which a metamutant gives the answers that an interpreter gave.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::rc::Rc;

use super::deadline::Deadline;
use super::fit::{Fit, fit};
use super::test_program::{CachingMetamutant, TestProgram};
use super::test_run::{ProgramKind, TestResult};
use crate::mistakes::{Mistake, Prediction};

/// The wrong answers that an explanation is sought for, in each of a few rounds.
const ATTEMPTS: usize = 60;
const ROUNDS: usize = 3;

/// Which mistakes a hypothesis may have.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Breadth {
    /// Only those of one form, since not every form has been tried.
    OneForm,
    /// Any. Of two that explain the same answers, the one in fewer forms is chosen.
    Any,
    /// Any. Of two that explain the same answers, the one in more forms is chosen.
    Widest,
}

/// A metamutant, and the mistakes that it is to make.
#[derive(Clone, Default)]
pub(super) struct Hypothesis {
    metamutant: Option<Rc<CachingMetamutant>>,
    pub(super) mistakes: Vec<Mistake>,
}

/// The search for a hypothesis. It is greedy: it takes the shortest wrong answer that is unexplained,
/// and adopts the mistake that explains this one and the most others.
struct GreedySearch<'r> {
    observations: Vec<Observation<'r>>,
    mistakes: Vec<Mistake>,
    /// The result of `support` for each mistake that was tried since the last one was adopted.
    known_support: BTreeMap<Mistake, Option<usize>>,
    breadth: Breadth,
    deadline: &'r Deadline,
}

/// An answer, and what the mistakes that were adopted so far predict for its program.
struct Observation<'r> {
    result: &'r TestResult,
    test_program: Rc<TestProgram>,
    predicted: Prediction,
}

impl Hypothesis {
    /// The hypothesis that leaves the fewest wrong answers unexplained. At the `deadline`, it has only
    /// the mistakes that were found by then.
    pub(super) fn of(
        metamutants: &[Rc<CachingMetamutant>],
        results: &[TestResult],
        breadth: Breadth,
        deadline: &Deadline,
    ) -> Self {
        let mut best = Self::default();
        let mut fewest_unexplained = usize::MAX;
        for metamutant in metamutants {
            let mut search = GreedySearch::new(metamutant, results, breadth, deadline);
            search.adopt_mistakes();
            search.drop_redundant_mistakes();
            search.reconsider_mistakes();
            let unexplained = search.unexplained().len();
            if unexplained < fewest_unexplained {
                fewest_unexplained = unexplained;
                best = Self { metamutant: Some(Rc::clone(metamutant)), mistakes: search.mistakes };
            }
            if unexplained == 0 || deadline.has_passed() {
                break;
            }
        }
        best
    }

    pub(super) fn read(&self, source: &str) -> Option<Rc<TestProgram>> {
        self.metamutant.as_ref()?.read(source)
    }

    /// Whether the hypothesis predicts a crash or a hang for `source`.
    pub(super) fn predicts_crash_or_hang(&self, source: &str) -> bool {
        self.read(source)
            .is_some_and(|test_program| test_program.predict(&self.mistakes).is_costly())
    }

    /// Whether the run of `source` makes any of the mistakes, even if its outcome stays right.
    pub(super) fn makes_mistake_in(&self, source: &str) -> bool {
        self.read(source).is_some_and(|program| program.run_with(&self.mistakes).has_made_mistake)
    }

    /// Whether `some` mistakes, with no others, change the outcome of `source`.
    pub(super) fn is_affected_by(&self, some: &[Mistake], source: &str) -> bool {
        self.read(source).is_some_and(|test_program| test_program.is_affected_by(some))
    }

    /// The prediction for `source`, if it would be another without `some` of the mistakes.
    pub(super) fn effect_of(&self, some: &[Mistake], source: &str) -> Option<Prediction> {
        let test_program = self.read(source)?;
        let predicted = test_program.predict(&self.mistakes);
        (predicted != test_program.predict(&self.without(some))).then_some(predicted)
    }

    pub(super) fn without(&self, some: &[Mistake]) -> Vec<Mistake> {
        without(&self.mistakes, some)
    }

    /// Whether the interpreter's wrong answer is what `some` of the mistakes lead to.
    pub(super) fn is_shown_by(&self, some: &[Mistake], result: &TestResult) -> bool {
        if !result.is_wrong || result.is_ambiguous() {
            return false;
        }
        let effect = self.effect_of(some, &result.question.source);
        effect.is_some_and(|predicted| fit(&predicted, result) == Fit::Confirms)
    }

    /// The mistakes that would give the wrong answer of `result` in the place of `cause`.
    pub(super) fn rivals(&self, cause: &[Mistake], result: &TestResult) -> Vec<Mistake> {
        let Some(test_program) = self.read(&result.question.source) else { return Vec::new() };
        let others = self.without(cause);
        let mut rivals = Vec::from_iter(test_program.suspects(&others));
        rivals.retain(|rival| !cause.iter().any(|mistake| mistake.resembles(*rival)));
        rivals.retain(|rival| {
            fit(&test_program.predict(&with(&others, *rival)), result) == Fit::Confirms
        });
        rivals
    }

    /// The prediction for `source` with `rival` added, if only that addition makes it go wrong.
    pub(super) fn effect_of_adding(&self, rival: Mistake, source: &str) -> Option<Prediction> {
        let test_program = self.read(source)?;
        let predicted = test_program.predict(&with(&self.mistakes, rival));
        let is_due_to_rival =
            predicted != test_program.right && !test_program.is_affected_by(&self.mistakes);
        is_due_to_rival.then_some(predicted)
    }
}

impl<'r> GreedySearch<'r> {
    fn new(
        metamutant: &CachingMetamutant,
        results: &'r [TestResult],
        breadth: Breadth,
        deadline: &'r Deadline,
    ) -> Self {
        let mut observations = Vec::new();
        for result in results.iter().filter(|result| !result.is_ambiguous()) {
            if let Some(test_program) = metamutant.read(&result.question.source) {
                observations.push(Observation {
                    result,
                    predicted: test_program.right.clone(),
                    test_program,
                });
            }
        }
        Self {
            observations,
            mistakes: Vec::new(),
            known_support: BTreeMap::new(),
            breadth,
            deadline,
        }
    }

    fn adopt_mistakes(&mut self) {
        for _ in 0..ROUNDS {
            let known = self.mistakes.len();
            let mut attempts = ATTEMPTS;
            for index in self.unexplained() {
                let observation = &self.observations[index];
                // A random program is so large that many mistakes would fit it by chance.
                let is_probe = observation.result.question.kind != ProgramKind::Random;
                if is_probe && attempts > 0 && !observation.is_explained() {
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
            let is_needed = self.observations.iter().any(|observation| {
                let predicted_without = observation.test_program.predict(&others);
                let fit_without = fit(&predicted_without, observation.result);
                match fit(&observation.predicted, observation.result) {
                    _ if predicted_without == observation.predicted => false,
                    Fit::Confirms if observation.result.is_wrong => fit_without != Fit::Confirms,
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
        let mut left = Vec::from_iter(0..self.observations.len());
        left.retain(|index| !self.observations[*index].is_explained());
        left.sort_by_key(|index| {
            let question = &self.observations[*index].result.question;
            (question.kind, question.source.len())
        });
        left
    }

    fn set_mistakes(&mut self, mistakes: Vec<Mistake>) {
        for observation in &mut self.observations {
            observation.predicted = observation.test_program.predict(&mistakes);
        }
        self.mistakes = mistakes;
        self.known_support.clear();
    }

    /// Of the mistakes that give the answer at `index`, the one that explains the most others.
    /// There is none if the deadline comes before all have been compared.
    fn best_for(&mut self, index: usize) -> Option<Mistake> {
        let mut candidates = Vec::new();
        for suspect in self.observations[index].test_program.suspects(&self.mistakes) {
            if self.deadline.has_passed() {
                return None;
            }
            let is_too_broad = self.breadth == Breadth::OneForm && suspect.is_broad();
            if is_too_broad || !self.gives_answer(suspect, &self.observations[index]) {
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

    fn gives_answer(&self, mistake: Mistake, observation: &Observation) -> bool {
        let after = observation.test_program.predict(&with(&self.mistakes, mistake));
        after != observation.predicted && fit(&after, observation.result) == Fit::Confirms
    }

    /// How many more wrong answers `mistake` explains, unless other answers speak against it.
    fn support(&self, mistake: Mistake) -> Option<usize> {
        let mistakes = with(&self.mistakes, mistake);
        let mut explained = 0;
        // Wrong answers to probes for which `mistake` predicts another wrong answer.
        let mut missed = 0;
        // Answers to random programs that fit without `mistake`, but not with it.
        let mut against = 0;
        for observation in &self.observations {
            let after = observation.test_program.predict(&mistakes);
            let is_probe = observation.result.question.kind != ProgramKind::Random;
            match (observation.is_explained(), fit(&after, observation.result)) {
                _ if after == observation.predicted => {}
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

impl Observation<'_> {
    fn is_explained(&self) -> bool {
        let is_affected = self.predicted != self.test_program.right;
        !self.result.is_wrong
            || (is_affected && fit(&self.predicted, self.result) != Fit::Contradicts)
    }
}

fn with(mistakes: &[Mistake], added: Mistake) -> Vec<Mistake> {
    [mistakes, &[added]].concat()
}

fn without(mistakes: &[Mistake], removed: &[Mistake]) -> Vec<Mistake> {
    mistakes.iter().copied().filter(|mistake| !removed.contains(mistake)).collect()
}
