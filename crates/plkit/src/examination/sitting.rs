//! One run of an examination: what was asked, what was answered, and when to stop.

use std::time::Duration;

use plkit_check::{Answer, Implementation, Probe};
use web_time::Instant;

use super::diagnosis::{Breadth, Theory};
use super::{Examination, Fault, Findings};

/// The programs that follow the first disagreement, and the most that are kept from before it.
const FURTHER_PROGRAMS: usize = 2_000;
/// The time for those, and what is added for confirming and shrinking.
const PATIENCE: Duration = Duration::from_secs(20);
const GRACE: Duration = Duration::from_secs(10);
/// The time that crashes and hangs may take before programs that will cause more are passed over.
const LOSS_BEFORE_AVOIDING: Duration = Duration::from_secs(1);
/// The time that crashes may take, but for one to confirm each mistake.
const LOSS_TO_CRASHES: Duration = Duration::from_secs(3);

#[derive(Clone)]
pub(super) struct Question {
    pub(super) source: String,
    pub(super) kind: Kind,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kind {
    /// A probe, or another program with nothing in it but what matters.
    Probe,
    SlowProbe,
    Random,
}

/// A program with a conclusive answer.
#[derive(Clone)]
pub(super) struct Record {
    pub(super) question: Question,
    pub(super) expected: Answer,
    pub(super) got: Answer,
    pub(super) is_wrong: bool,
    /// Whether it is a crash that may come from either of two errors.
    pub(super) is_murky: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Phase {
    Searching,
    Confirming,
    Shrinking,
}

pub(super) struct Sitting<'a> {
    pub(super) examination: &'a Examination,
    pub(super) interpreter: &'a mut dyn Implementation,
    pub(super) records: Vec<Record>,
    /// The interpreter's time since the first disagreement, and the parts of it that were lost.
    spent: Duration,
    /// This also counts that disagreement, if it was a hang.
    lost: Duration,
    lost_to_crashes: Duration,
    /// Whether the next answer may have to wait for a new process.
    has_just_crashed: bool,
}

impl Question {
    pub(super) fn probe(probe: &Probe) -> Self {
        let kind = if probe.may_be_slow { Kind::SlowProbe } else { Kind::Probe };
        Self { source: probe.source.clone(), kind }
    }

    pub(super) fn random(source: String) -> Self {
        Self { source, kind: Kind::Random }
    }
}

impl Record {
    pub(super) fn is_costly(&self) -> bool {
        matches!(self.got, Answer::Crash(_) | Answer::Hang)
    }

    pub(super) fn into_fault(self) -> Fault {
        let Self { question: Question { source, .. }, expected, got, .. } = self;
        Fault { source, expected, got, rule: None, mistake: None, needs_earlier_programs: false }
    }
}

impl<'a> Sitting<'a> {
    pub(super) fn new(
        examination: &'a Examination,
        interpreter: &'a mut dyn Implementation,
    ) -> Self {
        let (records, spent, lost, lost_to_crashes, has_just_crashed) = Default::default();
        Self { examination, interpreter, records, spent, lost, lost_to_crashes, has_just_crashed }
    }

    pub(super) fn conclude(mut self) -> Findings {
        let examination = self.examination;
        let mut findings =
            Findings { programs: 0, inconclusive: 0, faults: Vec::new(), was_cut_short: false };
        let mut questions =
            examination.questions().take_while(|_| !examination.cancel.is_cancelled());
        let first = questions.find_map(|question| {
            findings.programs += 1;
            let record = self.ask(question);
            findings.inconclusive += usize::from(record.is_none());
            let keep =
                record.clone().filter(|it| it.is_wrong || self.records.len() < FURTHER_PROGRAMS);
            self.records.extend(keep);
            record.filter(|it| it.is_wrong)
        });
        let Some(first) = first else { return findings };
        (self.spent, self.lost_to_crashes) = Default::default();

        // If the simplest program fails, or answers are out of step, the others tell nothing.
        if findings.programs == 1 || matches!(first.got, Answer::Flood(_)) {
            findings.faults.push(first.into_fault());
        } else if self.goes_away(&first) {
            findings.faults.push(Fault { needs_earlier_programs: true, ..first.into_fault() });
        } else {
            let breadth = self.search(questions.take(FURTHER_PROGRAMS));
            findings.was_cut_short = !self.has_time(Phase::Searching);
            findings.faults = self.faults(breadth);
        }
        // A stray line makes all answers after it look wrong.
        if let Some(flood) = self.records.iter().find(|it| matches!(it.got, Answer::Flood(_))) {
            findings.faults = vec![flood.clone().into_fault()];
        }
        findings
    }

    /// Goes on after the first disagreement, and tells how far the answers may be generalised.
    fn search(&mut self, questions: impl Iterator<Item = Question>) -> Breadth {
        let (mut breadth, mut avoided) = (Breadth::Any, None::<Theory>);
        for question in questions {
            if !self.has_time(Phase::Searching) {
                return Breadth::OneForm;
            }
            if self.lost > LOSS_BEFORE_AVOIDING && question.kind != Kind::SlowProbe {
                let marking = &self.examination.marking;
                let theory = avoided.get_or_insert_with(|| {
                    // Each crash asks for a new theory, so that is a part of what it costs.
                    let started = Instant::now();
                    let theory = Theory::of(marking, &self.records, Breadth::Widest);
                    self.lost_to_crashes += started.elapsed();
                    theory
                });
                if theory.expects_loss(&question.source) {
                    breadth = if question.kind == Kind::Probe { Breadth::OneForm } else { breadth };
                    continue;
                }
            }
            if let Some(record) = self.ask(question) {
                avoided = avoided.filter(|_| !record.is_costly());
                self.records.push(record);
            }
        }
        breadth
    }

    pub(super) fn has_time(&self, phase: Phase) -> bool {
        let (patience, loss) = match phase {
            Phase::Searching => (PATIENCE, LOSS_TO_CRASHES),
            Phase::Shrinking => (PATIENCE + GRACE, LOSS_TO_CRASHES),
            Phase::Confirming => (PATIENCE + GRACE, Duration::MAX),
        };
        self.spent < patience
            && self.lost_to_crashes < loss
            && !self.examination.cancel.is_cancelled()
            && !self.records.last().is_some_and(|it| matches!(it.got, Answer::Flood(_)))
    }

    /// Whether the program of `record` gets the right answer from a fresh start.
    pub(super) fn goes_away(&mut self, record: &Record) -> bool {
        // After a hang the process is a fresh one already, and its timeout is shorter.
        if record.got != Answer::Hang {
            self.interpreter.restart();
        }
        self.ask(record.question.clone()).is_some_and(|again| !again.is_wrong)
    }

    /// Puts `question` to the reference and to the interpreter. It is `None` if either gives up.
    pub(super) fn ask(&mut self, question: Question) -> Option<Record> {
        let (examination, source) = (self.examination, &question.source);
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
        self.account(&got, started.elapsed());
        let has_two_errors = || examination.expected(source) == Answer::Error(None);
        let is_murky = matches!(got, Answer::Crash(_)) && has_two_errors();
        // In another order of evaluation, a part that never ends may come before the error.
        let is_inconclusive =
            got == Answer::Inconclusive || (got == Answer::Hang && has_two_errors());
        (!is_inconclusive).then_some(Record { question, expected, got, is_wrong, is_murky })
    }

    fn account(&mut self, answer: &Answer, took: Duration) {
        let is_crash = matches!(answer, Answer::Crash(_));
        self.spent += took;
        if *answer == Answer::Hang {
            self.lost += took;
        } else if is_crash || self.has_just_crashed {
            self.lost += took;
            self.lost_to_crashes += took;
        }
        self.has_just_crashed = is_crash;
    }
}
