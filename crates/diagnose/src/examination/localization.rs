//! Fault localization, for the wrong answers that no known mistake explains.
//!
//! It blames the rule whose use goes best with a wrong answer: one that many wrong programs use, and
//! few right ones. That is *spectrum-based* fault localization, with Ochiai's measure.

use std::cmp::Reverse;
use std::fmt::Display;

use plkit_check::{Answer, test_limits};
use plkit_diagnostics::Span;
use plkit_semantics::internal::ForOldEvaluators;
use plkit_semantics::{Depict, Observer};

use super::Fault;
use super::crash::origin;
use super::faults::{RankedFault, is_alike};
use super::hypothesis::Hypothesis;
use super::test_run::{ProgramKind, Question, TestResult, TestRun};

/// The most wrong answers that are shrunk.
const MOST_SHRUNK: usize = 12;
/// Lets a measure of suspicion be an integer.
const SCALE: usize = 1_000_000;

/// The name of a rule, as derivations and traces have it.
type Rule = &'static str;

/// For each result, by its index, the rules that its program uses.
struct Spectra(Vec<Vec<Rule>>);

/// The observer that lists the rules of a run, each once, in the order of their first uses.
#[derive(Default)]
struct RuleRecorder {
    rules: Vec<Rule>,
    /// A step that only finishes an earlier rule, such as `(+)` after `Add`, is no rule to blame.
    skips_next_state: bool,
}

/// The observer that keeps the rules which have started and not ended, the innermost last.
#[derive(Default)]
struct UnfinishedRules(Vec<Rule>);

impl TestRun<'_> {
    /// A fault for each rule that seems to be behind the wrong answers that `hypothesis` does not explain.
    pub(super) fn unnamed_faults(&mut self, hypothesis: &Hypothesis) -> Vec<RankedFault> {
        let mut unexplained = self.unexplained(hypothesis);
        if unexplained.is_empty() {
            return Vec::new();
        }
        let sources = self.results.iter().map(|result| &result.question.source);
        let spectra = Spectra(sources.map(|source| self.rules_of(source)).collect());

        let mut faults = Vec::new();
        for _ in 0..MOST_SHRUNK {
            let Some(&chosen) = unexplained.last() else { break };
            let smallest = self.shrunk(self.results[chosen].clone(), hypothesis);
            let rule = self
                .failed_typing_rule(&smallest.question.source)
                .or_else(|| self.most_suspicious_rule(&smallest, &unexplained, &spectra));

            // All wrong answers that use the rule are put down to this one fault.
            let count_before = unexplained.len();
            unexplained.retain(|index| {
                *index != chosen && rule.is_some_and(|rule| !spectra.uses(*index, rule))
            });
            let wrong_answers = count_before - unexplained.len();

            // The student's version of a known mistake may differ slightly from the metamutant's.
            if hypothesis.makes_mistake_in(&smallest.question.source) {
                continue;
            }
            let needs_earlier_programs = self.has_time() && self.goes_away(&smallest);
            let rule = rule.filter(|rule| !needs_earlier_programs && !spectra.all_use(rule));
            let kind = smallest.question.kind;
            let fault = Fault { rule, needs_earlier_programs, ..smallest.into_fault() };
            faults.push(RankedFault::new(fault, kind, wrong_answers));
            if needs_earlier_programs {
                break;
            }
        }
        faults
    }

    /// The indices of the wrong answers that `hypothesis` does not explain, with the shortest probe last.
    fn unexplained(&self, hypothesis: &Hypothesis) -> Vec<usize> {
        let has_clear_fault =
            self.results.iter().any(|result| result.is_wrong && !result.is_ambiguous());
        let is_unexplained = |result: &TestResult| {
            let is_worth_showing = !has_clear_fault || !result.is_ambiguous();
            result.is_wrong
                && is_worth_showing
                && !hypothesis.is_affected_by(&hypothesis.mistakes, &result.question.source)
                && !self.repeats_named_crash(hypothesis, result)
        };
        let mut indices = Vec::from_iter(0..self.results.len());
        indices.retain(|index| is_unexplained(&self.results[*index]));
        indices.sort_by_key(|index| {
            let question = &self.results[*index].question;
            Reverse((question.kind, question.source.len()))
        });
        indices
    }

    /// The typing rule that refuses `source`, if one does. An interpreter that gives another answer has
    /// missed a condition of that rule.
    fn failed_typing_rule(&self, source: &str) -> Option<Rule> {
        let typing = self.examination.reference.typing()?;
        let mut unfinished = UnfinishedRules::default();
        typing.observe(source, &test_limits(), &mut unfinished).err()?;
        unfinished.0.pop()
    }

    /// Of the rules that the program of `wrong` uses, the one that is likeliest to be at fault.
    fn most_suspicious_rule(
        &self,
        wrong: &TestResult,
        unexplained: &[usize],
        spectra: &Spectra,
    ) -> Option<Rule> {
        // A program that is too slow can be compared only with others that could have been.
        let is_comparable = |result: &TestResult| {
            wrong.question.kind != ProgramKind::SlowProbe
                || result.question.kind == ProgramKind::SlowProbe
        };
        let suspicion = |rule: &Rule| {
            let failures = unexplained.iter().filter(|index| spectra.uses(**index, rule)).count();
            let results = self.results.iter().zip(&spectra.0);
            let passes = results
                .filter(|(result, _)| !result.is_wrong && is_comparable(result))
                .filter(|(_, used)| used.contains(rule))
                .count();
            // This is the square of Ochiai's measure, times a factor that is the same for all rules.
            SCALE * failures * failures / (failures + passes).max(1)
        };
        // Of two that are equally suspicious, this takes the one that is used first.
        self.rules_of(&wrong.question.source).into_iter().rev().max_by_key(suspicion)
    }

    /// Whether `result` is a crash that `hypothesis` explains in other programs, in a program that should
    /// fail anyway. An interpreter may evaluate more of such a program than the metamutant does.
    fn repeats_named_crash(&self, hypothesis: &Hypothesis, result: &TestResult) -> bool {
        let (Answer::Error(_) | Answer::OwnError(_), Answer::Crash(text)) =
            (&result.expected, &result.got)
        else {
            return false;
        };
        let has_same_origin = |other: &&TestResult| match &other.got {
            Answer::Crash(other_text) => origin(other_text) == origin(text),
            _ => false,
        };
        let mut alike = self.results.iter().filter(has_same_origin);
        alike.any(|other| hypothesis.is_shown_by(&hypothesis.mistakes, other))
    }

    /// The smallest program that goes wrong as that of `result` does, and not because of `hypothesis`.
    fn shrunk(&mut self, mut result: TestResult, hypothesis: &Hypothesis) -> TestResult {
        let Question { source, kind } = result.question.clone();
        // A smaller recursion would only be less slow.
        if kind == ProgramKind::SlowProbe {
            return result;
        }
        let examination = self.examination;
        examination.shrink(&source, |source| {
            if hypothesis.is_affected_by(&hypothesis.mistakes, source) {
                return false;
            }
            let question = Question { source: source.into(), kind: ProgramKind::Probe };
            let Some(smaller) = self.ask_in_time(question) else { return false };
            let has_become_ambiguous = smaller.is_ambiguous() && !result.is_ambiguous();
            let fails_alike =
                smaller.is_wrong && !has_become_ambiguous && is_alike(&smaller.got, &result.got);
            if fails_alike {
                result = smaller;
            }
            fails_alike
        });
        if kind == ProgramKind::Random && result.question.kind == ProgramKind::Probe {
            self.results.push(result.clone());
        }
        result
    }

    fn rules_of(&self, source: &str) -> Vec<Rule> {
        let mut recorder = RuleRecorder::default();
        let reference = &self.examination.reference;
        for phase in reference.typing().iter().chain([reference]) {
            // A run that fails has used its rules too.
            let _ = phase.observe(source, &test_limits(), &mut ForOldEvaluators(&mut recorder));
        }
        recorder.rules
    }
}

impl Spectra {
    fn uses(&self, index: usize, rule: Rule) -> bool {
        self.0[index].contains(&rule)
    }

    fn all_use(&self, rule: Rule) -> bool {
        self.0.iter().all(|used| used.contains(&rule))
    }
}

impl RuleRecorder {
    fn add(&mut self, rule: Rule) {
        if !self.rules.contains(&rule) {
            self.rules.push(rule);
        }
    }
}

impl Observer for RuleRecorder {
    fn enter_formula(&mut self, rule: Rule, _: Span, _: Depict<'_>) {
        self.add(rule);
    }

    fn finishing_step(&mut self) {
        self.skips_next_state = true;
    }

    fn state_formula(&mut self, rule: Rule, _: Span, _: Depict<'_>) {
        if !std::mem::take(&mut self.skips_next_state) {
            self.add(rule);
        }
    }
}

impl Observer for UnfinishedRules {
    fn enter_formula(&mut self, rule: Rule, _: Span, _: Depict<'_>) {
        self.0.push(rule);
    }

    fn leave_formula(&mut self, _: &dyn Display, _: Depict<'_>) {
        self.0.pop();
    }
}
