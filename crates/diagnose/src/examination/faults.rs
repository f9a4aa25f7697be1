//! From many wrong answers to one fault for each cause.

use std::cmp::Reverse;
use std::collections::HashSet;
use std::mem::discriminant;

use plkit_check::Answer;

use super::Fault;
use super::crash::did_not_end;
use super::hypothesis::Breadth;
use super::naming::Naming;
use super::test_run::{ProgramKind, TestRun};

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
    pub(super) fn new(fault: Fault, kind: ProgramKind, wrong_answers: usize) -> Self {
        let severity = match &fault.expected {
            _ if kind == ProgramKind::SlowProbe && did_not_end(&fault.got) => Severity::Speed,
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
        let known = self.results.len();
        let mut unnamed = self.unnamed_faults(&naming.hypothesis);
        // A random program may tell its mistake once it has been shrunk.
        if self.results.len() > known && self.has_time() {
            ranked = self.named_faults(&mut naming);
            unnamed = self.unnamed_faults(&naming.hypothesis);
        }
        ranked.extend(unnamed);
        ranked.sort_by_key(|entry| (entry.severity, Reverse(entry.wrong_answers)));

        let mut faults = Vec::from_iter(ranked.into_iter().map(|entry| entry.fault));
        let mut shown = HashSet::new();
        faults.retain(|fault| shown.insert(fault.source.clone()) || fault.mistake.is_some());
        faults
    }
}

/// Whether both are values, or both errors, or both crashes, and so on.
pub(super) fn is_alike(one: &Answer, other: &Answer) -> bool {
    discriminant(one) == discriminant(other)
}
