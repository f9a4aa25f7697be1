//! Naming the mistakes of an interpreter.
//!
//! A wrong name is worse than none. So each mistake is first tested with further programs, and so is
//! each *rival*: another mistake that would explain the same answer. The program that is shown with a
//! name is its *witness*.

use std::cmp::Reverse;
use std::collections::HashSet;

use plkit_check::{Answer, Implementation};

use super::Fault;
use super::faults::{RankedFault, is_alike};
use super::fit::{Fit, fit};
use super::hypothesis::{Breadth, Hypothesis};
use super::test_run::{ProgramKind, Question, TestResult, TestRun};
use crate::mistakes::{Mistake, sentence};

/// The most probes that are asked to test one mistake.
const FURTHER_PROBES: usize = 30;
/// The most variations of its witness that are asked as well.
const VARIATIONS: usize = 4;

/// Mistakes that one change is likely to mend.
type Cause = Vec<Mistake>;

/// The hypothesis so far, and what has been done to test it.
pub(super) struct Naming {
    pub(super) hypothesis: Hypothesis,
    breadth: Breadth,
    /// The causes that were tested with further programs.
    tested: Vec<Cause>,
    /// The rivals for which a deciding program was sought.
    tested_rivals: Vec<Mistake>,
}

/// What came of testing a cause.
#[derive(PartialEq, Eq)]
enum Verdict {
    Holds,
    /// An answer was not as predicted, so there may be a better hypothesis.
    Surprise,
    OutOfTime,
}

impl Naming {
    pub(super) fn new(breadth: Breadth) -> Self {
        Self {
            hypothesis: Hypothesis::default(),
            breadth,
            tested: Vec::new(),
            tested_rivals: Vec::new(),
        }
    }
}

impl TestRun<'_> {
    /// A fault for each cause that passes its tests. The other causes are removed from the hypothesis.
    pub(super) fn named_faults(&mut self, naming: &mut Naming) -> Vec<RankedFault> {
        self.revise(naming);
        let mut unproven = Vec::new();
        while self.test_causes(naming, &mut unproven) == Verdict::Surprise {
            self.revise(naming);
        }
        let hypothesis = &mut naming.hypothesis;
        let mut faults = Vec::new();
        for cause in causes(&hypothesis.mistakes) {
            let fault =
                if unproven.contains(&cause) { None } else { self.named(hypothesis, &cause) };
            match fault {
                Some(fault) => faults.push(fault),
                None => hypothesis.mistakes = hypothesis.without(&cause),
            }
        }
        faults
    }

    fn revise(&mut self, naming: &mut Naming) {
        let revised =
            Hypothesis::of(&self.metamutants, &self.results, naming.breadth, &self.deadline);
        // A search that the deadline has cut short may have found less than the one before it.
        if !self.deadline.has_passed() || naming.hypothesis.mistakes.is_empty() {
            naming.hypothesis = revised;
        }
    }

    /// Tests each cause, up to the first surprise. Those that cannot be tested become `unproven`.
    fn test_causes(&mut self, naming: &mut Naming, unproven: &mut Vec<Cause>) -> Verdict {
        for cause in causes(&naming.hypothesis.mistakes) {
            let Some(witness) = self.witness(&naming.hypothesis, &cause) else { continue };
            let mut verdict = self.test_rivals(naming, &cause, &witness);
            if verdict == Verdict::Holds && !naming.tested.contains(&cause) {
                naming.tested.push(cause.clone());
                verdict = self.test_cause(&naming.hypothesis, &cause, &witness);
            }
            match verdict {
                Verdict::Holds => {}
                Verdict::Surprise if self.has_time() => return Verdict::Surprise,
                Verdict::Surprise | Verdict::OutOfTime => unproven.push(cause),
            }
        }
        Verdict::Holds
    }

    /// For each rival of `cause` that no answer rules out yet, asks a program on which only the
    /// rival would go wrong.
    fn test_rivals(
        &mut self,
        naming: &mut Naming,
        cause: &[Mistake],
        witness: &TestResult,
    ) -> Verdict {
        let hypothesis = &naming.hypothesis;
        for rival in hypothesis.rivals(cause, witness) {
            let rules_out = |result: &TestResult| {
                let effect = hypothesis.effect_of_adding(rival, &result.question.source);
                effect.is_some_and(|predicted| fit(&predicted, result) == Fit::Contradicts)
            };
            if naming.tested_rivals.contains(&rival) || self.results.iter().any(rules_out) {
                continue;
            }
            let decides = |question: &Question| {
                hypothesis.effect_of_adding(rival, &question.source).is_some()
                    && rules_out(&self.right_result(question))
            };
            let Some(question) = self.unasked_probes().find(decides) else {
                naming.tested_rivals.push(rival);
                continue;
            };
            if !self.has_time() {
                return Verdict::OutOfTime;
            }
            naming.tested_rivals.push(rival);
            let Some(result) = self.ask(question) else { continue };
            let is_surprise = result.is_wrong;
            self.results.push(result);
            if is_surprise {
                return Verdict::Surprise;
            }
        }
        Verdict::Holds
    }

    /// Asks further programs on which `cause` has an effect, and tells whether all answers show it.
    fn test_cause(
        &mut self,
        hypothesis: &Hypothesis,
        cause: &[Mistake],
        witness: &TestResult,
    ) -> Verdict {
        let is_telling =
            |question: &Question| hypothesis.effect_of(cause, &question.source).is_some();
        let probes = self.unasked_probes().filter(is_telling).take(FURTHER_PROBES);
        let variations = self.variations(&witness.question).into_iter().filter(is_telling);
        // Each crash or hang may take seconds.
        let limit = if witness.is_costly() { 1 } else { usize::MAX };
        let questions = Vec::from_iter(probes.chain(variations.take(VARIATIONS)).take(limit));

        let mut verdict = Verdict::Holds;
        for question in questions {
            if let Some(result) = self.ask_in_time(question) {
                if !hypothesis.is_shown_by(cause, &result) {
                    verdict = Verdict::Surprise;
                }
                self.results.push(result);
            }
        }
        verdict
    }

    /// The probes and the tie-breakers that the interpreter has not answered.
    fn unasked_probes(&self) -> impl Iterator<Item = Question> {
        let asked = self.asked();
        let probes = self.examination.probes().iter().map(Question::probe);
        let tie_breakers = self.examination.profile.tie_breakers.iter().cloned();
        tie_breakers.chain(probes).filter(move |probe| !asked.contains(probe.source.as_str()))
    }

    /// Programs like that of `question` that have not been asked, the longest first.
    fn variations(&self, question: &Question) -> Vec<Question> {
        let mut sources = Vec::new();
        self.examination.shrink(&question.source, |smaller| {
            sources.push(smaller.to_owned());
            false
        });
        for [before, after] in self.examination.profile.surroundings {
            sources.push(format!("{before}{}{after}", question.source));
        }
        let asked = self.asked();
        sources.retain(|source| !asked.contains(source.as_str()));
        sources.sort_by_key(|source| Reverse(source.len()));
        sources.into_iter().map(|source| Question { source, kind: question.kind }).collect()
    }

    fn asked(&self) -> HashSet<&str> {
        self.results.iter().map(|result| result.question.source.as_str()).collect()
    }

    /// The result that a correct interpreter would get for `question`.
    fn right_result(&self, question: &Question) -> TestResult {
        let expected = self.examination.reference.clone().answer(&question.source);
        let got = expected.clone();
        TestResult {
            question: question.clone(),
            expected,
            got,
            is_wrong: false,
            has_two_errors: false,
        }
    }

    /// The answer that shows `cause` most clearly. Of two equally clear ones it is the shorter.
    fn witness(&self, hypothesis: &Hypothesis, cause: &[Mistake]) -> Option<TestResult> {
        let showing = self.results.iter().filter(|result| hypothesis.is_shown_by(cause, result));
        // If a program fails anyway, a cause may only decide which other fault shows. That is no
        // fault of its own: an example is evaluating an argument before checking the callee.
        let showing = showing.filter(|result| {
            matches!(result.expected, Answer::Value(_))
                || hypothesis.is_affected_by(cause, &result.question.source)
        });
        let clearest = showing.min_by_key(|result| {
            let source = &result.question.source;
            let needs_other_faults = !hypothesis.is_affected_by(cause, source);
            let needs_desugaring = !self.shows_as_written(cause, source);
            let should_fail = !matches!(result.expected, Answer::Value(_));
            (needs_other_faults, result.question.kind, needs_desugaring, should_fail, source.len())
        });
        clearest.cloned()
    }

    /// Whether `cause` affects `source` also without desugaring. If a mistake in `if` is shown with
    /// the program `!0`, the reader does not find any `if`.
    fn shows_as_written(&self, cause: &[Mistake], source: &str) -> bool {
        let mut readings = self.metamutants.iter().filter_map(|metamutant| metamutant.read(source));
        readings.all(|test_program| test_program.is_affected_by(cause))
    }

    /// The fault for `cause`, with its sentence and its witness.
    fn named(&mut self, hypothesis: &Hypothesis, cause: &[Mistake]) -> Option<RankedFault> {
        // One answer may fit by chance.
        let evidence = self.results.iter().filter(|result| hypothesis.is_shown_by(cause, result));
        if evidence.take(2).count() < 2 {
            return None;
        }
        let witness = self.witness(hypothesis, cause)?;
        let witness = self.smaller_witness(hypothesis, cause, &witness).unwrap_or(witness);

        let source = &witness.question.source;
        let is_shown = |mistake: &&Mistake| hypothesis.is_shown_by(&[**mistake], &witness);
        let has_effect = |mistake: &&Mistake| hypothesis.is_affected_by(&[**mistake], source);
        let in_witness = cause.iter().find(is_shown).or_else(|| cause.iter().find(has_effect));
        let described = *in_witness.or(cause.first())?;
        let rule = hypothesis.read(source)?.run_with(cause).rule;
        let mistake = Some(sentence(described, cause, self.examination.profile.is_dynamic));

        let wrong = self.results.iter().filter(|result| result.is_wrong);
        let affected =
            wrong.filter(|result| hypothesis.is_affected_by(cause, &result.question.source));
        let kind = witness.question.kind;
        Some(RankedFault::new(
            Fault { rule, mistake, ..witness.into_fault() },
            kind,
            affected.count(),
        ))
    }

    /// Shrinks the program of `witness`. The metamutant stands in for the interpreter, which is asked only
    /// about the result.
    fn smaller_witness(
        &mut self,
        hypothesis: &Hypothesis,
        cause: &[Mistake],
        witness: &TestResult,
    ) -> Option<TestResult> {
        // A smaller recursion would only be less slow.
        if witness.got == Answer::Hang || witness.question.kind == ProgramKind::SlowProbe {
            return None;
        }
        let mut reference = self.examination.reference.clone();
        let others = hypothesis.without(cause);
        let may_desugar = !self.shows_as_written(cause, &witness.question.source);
        let source = self.examination.shrink(&witness.question.source, |source| {
            self.has_time()
                && (may_desugar || self.shows_as_written(cause, source))
                && is_alike(&reference.answer(source), &witness.expected)
                && hypothesis.is_affected_by(cause, source)
                && !hypothesis.is_affected_by(&others, source)
        });
        if source == witness.question.source {
            return None;
        }
        let smaller = self.ask_in_time(Question { source, kind: witness.question.kind })?;
        let has_become_crash = smaller.is_costly() && !witness.is_costly();
        (!has_become_crash && hypothesis.is_shown_by(cause, &smaller)).then_some(smaller)
    }
}

fn causes(mistakes: &[Mistake]) -> Vec<Cause> {
    let mut causes = Vec::<Cause>::new();
    for &mistake in mistakes {
        let goes_with = |other: &Mistake| other.goes_with(mistake, mistakes);
        match causes.iter_mut().find(|cause| cause.iter().any(goes_with)) {
            Some(cause) => cause.push(mistake),
            None => causes.push(vec![mistake]),
        }
    }
    causes.iter_mut().for_each(|cause| cause.sort());
    causes
}
