//! From many wrong answers to one fault for each cause.

use std::cmp::Reverse;
use std::collections::HashSet;
use std::mem::discriminant;

use plkit_check::{Answer, test_limits};

use super::Fault;
use super::crash::{did_not_end, origin};
use super::hypothesis::{Breadth, Hypothesis};
use super::naming::Naming;
use super::test_run::{Kind, Question, Record, TestRun};
use plkit_diagnostics::Span;
use plkit_semantics::{Observer, Text};

/// The wrong answers without a name that are shrunk.
const UNNAMED: usize = 12;

/// The rules that a run applies, in order.
#[derive(Default)]
struct Rules(Vec<&'static str>);

/// A fault, and what decides its place in the report.
pub(super) struct RankedFault {
    fault: Fault,
    severity: Severity,
    /// How many of the wrong answers it has a part in.
    wrong_answers: usize,
}

/// What a fault spoils, the most basic first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Severity {
    /// A program that should give a value.
    Value,
    /// A program that should give an error.
    Error,
    /// Only the time that a program takes.
    Speed,
}

impl RankedFault {
    /// `kind` is that of the fault's program.
    pub(super) fn new(fault: Fault, kind: Kind, wrong_answers: usize) -> Self {
        let severity = match &fault.expected {
            _ if kind == Kind::SlowProbe && did_not_end(&fault.got) => Severity::Speed,
            Answer::Value(_) => Severity::Value,
            _ => Severity::Error,
        };
        Self { fault, severity, wrong_answers }
    }
}

impl TestRun<'_> {
    /// One fault for each cause, the most basic first.
    pub(super) fn faults(&mut self, breadth: Breadth) -> Vec<Fault> {
        let mut naming = Naming::new(breadth);
        let mut ranked = self.named_faults(&mut naming);
        let known = self.records.len();
        let mut unnamed = self.unnamed(&naming.hypothesis);
        // A random program may tell its mistake once it has been shrunk.
        if self.records.len() > known && self.has_time() {
            ranked = self.named_faults(&mut naming);
            unnamed = self.unnamed(&naming.hypothesis);
        }
        ranked.extend(unnamed);
        ranked.sort_by_key(|entry| (entry.severity, Reverse(entry.wrong_answers)));

        let mut faults = Vec::from_iter(ranked.into_iter().map(|entry| entry.fault));
        let mut shown = HashSet::new();
        faults.retain(|fault| shown.insert(fault.source.clone()) || fault.mistake.is_some());
        faults
    }

    /// A fault for each rule that seems to be behind the wrong answers that `hypothesis` leaves.
    fn unnamed(&mut self, hypothesis: &Hypothesis) -> Vec<RankedFault> {
        let is_affected = |source: &str| hypothesis.is_affected_by(&hypothesis.mistakes, source);
        let has_clear_fault =
            self.records.iter().any(|record| record.is_wrong && !record.is_ambiguous());
        let tells =
            |record: &Record| record.is_wrong && !(has_clear_fault && record.is_ambiguous());
        let wrong = self.records.iter().cloned().enumerate().filter(|(_, record)| tells(record));
        let mut left =
            Vec::from_iter(wrong.filter(|(_, record)| !is_affected(&record.question.source)));
        left.retain(|(_, record)| !self.repeats_named_crash(hypothesis, record));
        if left.is_empty() {
            return Vec::new();
        }
        let rules =
            Vec::from_iter(self.records.iter().map(|record| self.rules(&record.question.source)));
        left.sort_by_key(|(_, record)| {
            Reverse((record.question.kind, record.question.source.len()))
        });

        let mut faults = Vec::new();
        for _ in 0..UNNAMED {
            let Some((index, record)) = left.last().cloned() else { break };
            let smallest = self.shrunk(record, |source| !is_affected(source));
            let is_slow = smallest.question.kind == Kind::SlowProbe;
            // The rule whose use goes best with a wrong answer, by Ochiai's measure.
            let suspicion = |rule: &&'static str| {
                let wrong = left.iter().filter(|(index, _)| rules[*index].contains(rule)).count();
                let is_comparable =
                    |record: &Record| !is_slow || record.question.kind == Kind::SlowProbe;
                let records =
                    rules.iter().zip(&self.records).filter(|(_, record)| is_comparable(record));
                let right =
                    records.filter(|(used, record)| !record.is_wrong && used.contains(rule));
                1_000_000 * wrong * wrong / (wrong + right.count()).max(1)
            };
            let rule =
                self.rules(&smallest.question.source).into_iter().rev().max_by_key(suspicion);
            let is_alike = |(at, _): &(usize, Record)| {
                *at == index || rule.is_none_or(|rule| rules[*at].contains(&rule))
            };
            let wrong_answers = left.iter().filter(|entry| is_alike(entry)).count();
            left.retain(|entry| !is_alike(entry));

            // A known mistake may be made a little otherwise than the metamutant makes it.
            if hypothesis
                .read(&smallest.question.source)
                .is_some_and(|program| program.run_with(&hypothesis.mistakes).has_made_mistake)
            {
                continue;
            }
            let needs_earlier_programs = self.has_time() && self.goes_away(&smallest);
            let rule = rule.filter(|rule| {
                !needs_earlier_programs && !rules.iter().all(|used| used.contains(rule))
            });
            let kind = smallest.question.kind;
            let fault = Fault { rule, needs_earlier_programs, ..smallest.into_fault() };
            faults.push(RankedFault::new(fault, kind, wrong_answers));
            if needs_earlier_programs {
                break;
            }
        }
        faults
    }

    /// Whether `record` is a crash that `hypothesis` explains in other programs, in a program that should
    /// fail anyway. An interpreter may evaluate more of such a program than the metamutant does.
    fn repeats_named_crash(&self, hypothesis: &Hypothesis, record: &Record) -> bool {
        let (Answer::Error(_), Answer::Crash(text)) = (&record.expected, &record.got) else {
            return false;
        };
        let has_same_origin = |other: &&Record| match &other.got {
            Answer::Crash(other_text) => origin(other_text) == origin(text),
            _ => false,
        };
        let mut alike = self.records.iter().filter(has_same_origin);
        alike.any(|other| hypothesis.is_shown_by(&hypothesis.mistakes, other))
    }

    /// The smallest program that is `allowed` and goes wrong as that of `record` does.
    fn shrunk(&mut self, mut record: Record, allowed: impl Fn(&str) -> bool) -> Record {
        let (examination, Question { source, kind }) = (self.examination, record.question.clone());
        // A smaller recursion would only be less slow.
        if kind == Kind::SlowProbe {
            return record;
        }
        examination.shrink(&source, |source| {
            let question = Question { source: source.into(), kind: Kind::Probe };
            let smaller = if allowed(source) { self.ask_in_time(question) } else { None };
            let smaller = smaller.filter(|candidate| {
                candidate.is_wrong
                    && candidate.is_ambiguous() <= record.is_ambiguous()
                    && is_alike(&candidate.got, &record.got)
            });
            smaller.map(|candidate| record = candidate).is_some()
        });
        if kind == Kind::Random && record.question.kind == Kind::Probe {
            self.records.push(record.clone());
        }
        record
    }

    fn rules(&self, source: &str) -> Vec<&'static str> {
        let mut rules = Rules::default();
        let _ = self.examination.reference.observe(source, &test_limits(), &mut rules);
        rules.0
    }
}

pub(super) fn is_alike(one: &Answer, other: &Answer) -> bool {
    discriminant(one) == discriminant(other)
}

impl Observer for Rules {
    fn enter(&mut self, rule: &'static str, _: Span, _: Text<'_>) {
        // A step in brackets finishes what a named rule has started.
        if !self.0.contains(&rule) && !rule.starts_with('(') {
            self.0.push(rule);
        }
    }

    fn state(&mut self, rule: &'static str, span: Span, state: Text<'_>) {
        self.enter(rule, span, state);
    }
}
