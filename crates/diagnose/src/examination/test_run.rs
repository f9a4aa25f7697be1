//! One run of an examination: what was asked, what was answered, and when to stop.

use std::rc::Rc;
use std::time::Duration;

use plkit_check::search::{SearchResult, Verdict, first_disagreement};
use plkit_check::{Answer, Implementation, Probe};
use web_time::Instant;

use super::crash::did_not_end;
use super::deadline::Deadline;
use super::hypothesis::{Breadth, Hypothesis};
use super::test_program::CachingMetamutant;
use super::{Examination, Fault, Findings};

/// The programs that follow the first disagreement, and the most that are kept from before it.
const FURTHER_PROGRAMS: usize = 2_000;
/// An interpreter that is slow to start, as under sbt, gets the time of so many starts on top.
const RESTARTS_IN_A_PHASE: u32 = 4;
/// That extra time is at most this multiple of the time limit.
const MOST_EXTRA_TIME: u32 = 3;
/// The time that crashes and hangs may take before programs that will cause more are passed over.
const LOSS_BEFORE_AVOIDING: Duration = Duration::from_secs(1);
/// Slow probes are passed over only after so many losses, since each tells of another position.
const LOSSES_BEFORE_AVOIDING_SLOW_PROBES: usize = 12;

#[derive(Clone)]
pub(super) struct Question {
    pub(super) source: String,
    pub(super) kind: ProgramKind,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum ProgramKind {
    /// A probe, or another program with nothing in it but what matters.
    Probe,
    SlowProbe,
    Random,
}

/// A program with a conclusive answer.
#[derive(Clone)]
pub(super) struct TestResult {
    pub(super) question: Question,
    pub(super) expected: Answer,
    pub(super) got: Answer,
    pub(super) is_wrong: bool,
    /// Whether the program has more than one error, so that an interpreter may report either. That
    /// takes long to find out, so for a random program it is known only after a crash or a hang.
    pub(super) has_two_errors: bool,
}

pub(super) struct TestRun<'a> {
    pub(super) examination: &'a Examination,
    pub(super) interpreter: &'a mut dyn Implementation,
    pub(super) metamutants: Vec<Rc<CachingMetamutant>>,
    pub(super) results: Vec<TestResult>,
    /// The end of the present phase. There is none before the first disagreement.
    pub(super) deadline: Deadline,
    /// How long the first answer took.
    start_up: Option<Duration>,
    /// The time that was lost to crashes and hangs since the last hypothesis of them.
    lost: Duration,
    /// Whether the next answer may have to wait for a new process.
    has_just_crashed: bool,
    has_hung: bool,
}

impl Question {
    pub(super) fn probe(probe: &Probe) -> Self {
        let kind = if probe.may_be_slow { ProgramKind::SlowProbe } else { ProgramKind::Probe };
        Self { source: probe.source.clone(), kind }
    }

    pub(super) fn random(source: String) -> Self {
        Self { source, kind: ProgramKind::Random }
    }
}

impl TestResult {
    /// Whether it is a crash that may come from either of two errors.
    pub(super) fn is_ambiguous(&self) -> bool {
        self.has_two_errors && matches!(self.got, Answer::Crash(_))
    }

    pub(super) fn is_costly(&self) -> bool {
        is_crash_or_hang(&self.got)
    }

    pub(super) fn into_fault(self) -> Fault {
        let Self { question: Question { source, .. }, expected, got, .. } = self;
        Fault { source, expected, got, rule: None, mistake: None, needs_earlier_programs: false }
    }
}

impl<'a> TestRun<'a> {
    pub(super) fn new(
        examination: &'a Examination,
        interpreter: &'a mut dyn Implementation,
    ) -> Self {
        Self {
            examination,
            interpreter,
            metamutants: examination
                .profile
                .metamutants
                .iter()
                .map(CachingMetamutant::new)
                .collect(),
            results: Vec::new(),
            deadline: Deadline::from_now(Duration::MAX, &examination.cancel),
            start_up: None,
            lost: Duration::ZERO,
            has_just_crashed: false,
            has_hung: false,
        }
    }

    pub(super) fn conclude(mut self) -> Findings {
        let examination = self.examination;
        let mut questions = examination.questions();
        let SearchResult { programs, inconclusive, disagreement } =
            first_disagreement(&mut questions, &examination.cancel, |question| {
                self.judge(question)
            });
        let mut findings =
            Findings { programs, inconclusive, faults: Vec::new(), was_cut_short: false };
        let Some(first) = disagreement else { return findings };

        // If the simplest program fails, or answers are out of step, the others tell nothing.
        if findings.programs == 1 || matches!(first.got, Answer::Flood(_)) {
            findings.faults.push(first.into_fault());
        } else if self.goes_away(&first) {
            findings.faults.push(Fault { needs_earlier_programs: true, ..first.into_fault() });
        } else {
            self.start_phase();
            let questions = questions.take_while(|_| !examination.cancel.is_cancelled());
            let breadth = self.search(questions.take(FURTHER_PROGRAMS));
            findings.was_cut_short = self.deadline.has_passed();
            self.start_phase();
            findings.faults = self.faults(breadth);
        }
        // A stray line makes all answers after it look wrong.
        if let Some(flood) =
            self.results.iter().find(|result| matches!(result.got, Answer::Flood(_)))
        {
            findings.faults = vec![flood.clone().into_fault()];
        }
        findings
    }

    /// Asks `question`, and keeps the answer as evidence for later.
    fn judge(&mut self, question: Question) -> Verdict<TestResult> {
        let Some(result) = self.ask(question) else { return Verdict::Inconclusive };
        if result.is_wrong {
            self.results.push(result.clone());
            return Verdict::Disagree(result);
        }
        if self.results.len() < FURTHER_PROGRAMS {
            self.results.push(result);
        }
        Verdict::Agree
    }

    fn start_phase(&mut self) {
        let time_limit = self.examination.time_limit;
        let restarts = self.start_up.unwrap_or_default() * RESTARTS_IN_A_PHASE;
        let extra_time = restarts.min(time_limit.saturating_mul(MOST_EXTRA_TIME));
        let allowed = time_limit.saturating_add(extra_time);
        self.deadline = Deadline::from_now(allowed, &self.examination.cancel);
    }

    /// Goes on after the first disagreement, and tells how far the answers may be generalised.
    ///
    /// Crashes and hangs can take seconds each. Once they do, a hypothesis of the answers so far tells
    /// which programs would only cause more of them.
    fn search(&mut self, questions: impl Iterator<Item = Question>) -> Breadth {
        let mut breadth = Breadth::Any;
        let mut hypothesis = Hypothesis::default();
        let mut time_for_hypothesis = Duration::ZERO;
        let mut slow_losses = 0;
        for question in questions {
            if !self.has_time() {
                return Breadth::OneForm;
            }
            // A new hypothesis must not cost more than it is likely to save.
            if self.lost > LOSS_BEFORE_AVOIDING.max(time_for_hypothesis * 2) {
                let started = Instant::now();
                hypothesis = Hypothesis::of(
                    &self.metamutants,
                    &self.results,
                    Breadth::Widest,
                    &self.deadline,
                );
                time_for_hypothesis = started.elapsed();
                self.lost = Duration::ZERO;
            }
            let is_slow = question.kind == ProgramKind::SlowProbe;
            let may_pass_over = !is_slow || slow_losses >= LOSSES_BEFORE_AVOIDING_SLOW_PROBES;
            if may_pass_over && hypothesis.predicts_crash_or_hang(&question.source) {
                if question.kind == ProgramKind::Probe {
                    breadth = Breadth::OneForm;
                }
            } else if let Some(result) = self.ask(question) {
                slow_losses += usize::from(is_slow && result.is_costly());
                self.results.push(result);
            }
        }
        breadth
    }

    /// Whether to ask more. After a flood, the answers are out of step with the programs.
    pub(super) fn has_time(&self) -> bool {
        let last = self.results.last();
        let is_flooded = last.is_some_and(|result| matches!(result.got, Answer::Flood(_)));
        !self.deadline.has_passed() && !is_flooded
    }

    /// Whether the program of `result` gets the right answer from a fresh start.
    pub(super) fn goes_away(&mut self, result: &TestResult) -> bool {
        // After a hang the process is a fresh one already, and its timeout is shorter.
        if result.got != Answer::Hang {
            self.interpreter.restart();
        }
        self.ask(result.question.clone()).is_some_and(|again| !again.is_wrong)
    }

    pub(super) fn ask_in_time(&mut self, question: Question) -> Option<TestResult> {
        if self.has_time() { self.ask(question) } else { None }
    }

    /// Puts `question` to the reference and to the interpreter. It is `None` if either gives up.
    pub(super) fn ask(&mut self, question: Question) -> Option<TestResult> {
        let examination = self.examination;
        let source = &question.source;
        let expected = examination.reference.clone().answer(source);
        if expected == Answer::Inconclusive {
            return None;
        }
        let started = Instant::now();
        let mut got = self.interpreter.answer(source);
        let is_wrong = !examination.accepts(source, &expected, &got);
        if is_wrong && got != Answer::Inconclusive {
            got = self.interpreter.confirm(got);
        }
        self.record_time(&got, started.elapsed());
        let should_fail = expected.is_error();
        let is_worth_knowing = is_crash_or_hang(&got) || question.kind != ProgramKind::Random;
        let has_two_errors =
            should_fail && is_worth_knowing && !examination.has_settled_kind(source);
        // In another order of evaluation, a part that never ends may come before the error.
        let is_inconclusive = got == Answer::Inconclusive || (did_not_end(&got) && has_two_errors);
        (!is_inconclusive).then_some(TestResult {
            question,
            expected,
            got,
            is_wrong,
            has_two_errors,
        })
    }

    fn record_time(&mut self, answer: &Answer, took: Duration) {
        let is_crash = matches!(answer, Answer::Crash(_));
        self.start_up.get_or_insert(took);
        if is_crash || self.has_just_crashed || *answer == Answer::Hang {
            self.lost += took;
        }
        self.has_just_crashed = is_crash;
        // The first hang takes a whole timeout, which could use up half of a phase.
        if *answer == Answer::Hang && !self.has_hung {
            self.has_hung = true;
            self.deadline.postpone(took);
        }
    }
}

fn is_crash_or_hang(answer: &Answer) -> bool {
    matches!(answer, Answer::Crash(_) | Answer::Hang)
}
