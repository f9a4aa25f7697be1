//! The observer that builds a derivation.

use std::fmt;

use plkit_diagnostics::{Diagnostic, Span, shorten};
use plkit_semantics::{Depict, Notation, Observer};

use super::{Judgment, Side};
use crate::cycles::Cycles;
use crate::record::Depiction;

/// The characters of a judgment's printed value.
const LONGEST_VALUE: usize = 200;

#[derive(Default)]
pub(super) struct Recorder {
    pub(super) notation: Notation,
    pub(super) cycles: Cycles,
    /// The unfinished judgments that are shown, outermost first.
    pub(super) open: Vec<Judgment>,
    /// The unfinished ones inside those, which are not.
    hidden: u64,
    pub(super) root: Option<Judgment>,
    pub(super) omitted: u64,
    capacity: usize,
    deepest: usize,
}

impl Recorder {
    pub(super) fn new(shown: usize) -> Self {
        Self { capacity: shown.max(1), deepest: (shown / 6).clamp(50, 400), ..Self::default() }
    }

    pub(super) fn close(&mut self) {
        let finished = self.open.pop();
        match self.open.last_mut() {
            Some(parent) => parent.premises.extend(finished),
            None => self.root = finished,
        }
    }

    fn current(&mut self) -> Option<&mut Judgment> {
        self.open.last_mut().filter(|_| self.hidden == 0)
    }
}

impl Observer for Recorder {
    fn enter_formula(&mut self, rule: &'static str, span: Span, goal: Depict<'_>) {
        self.cycles.start_judgment();
        let is_full = self.hidden > 0 || self.capacity == 0 || self.open.len() >= self.deepest;
        if is_full && let Some(parent) = self.open.last_mut() {
            parent.omitted += 1;
            self.omitted += 1;
            self.hidden += 1;
            return;
        }
        self.capacity = self.capacity.saturating_sub(1);
        self.open.push(Judgment {
            rule,
            goal: String::new(),
            result: None,
            value: None,
            span,
            premises: Vec::new(),
            conditions: Vec::new(),
            omitted: 0,
            error: None,
            place: self.cycles.count,
            sides: vec![Side { depiction: Depiction::new(goal(&mut self.notation)), blank: None }],
            side_conditions: Vec::new(),
        });
    }

    fn condition(&mut self, condition: Depict<'_>) {
        if let Some(judgment) = self.open.last_mut().filter(|_| self.hidden == 0) {
            judgment.side_conditions.push(condition(&mut self.notation));
        }
    }

    fn checkpoint(&mut self, span: Span, formula: Depict<'_>) {
        self.cycles.checkpoint(span, formula);
    }

    fn objection(&self) -> Option<&Diagnostic> {
        self.cycles.objection()
    }

    fn refine(&mut self, rule: &'static str) {
        if let Some(judgment) = self.current() {
            judgment.rule = rule;
        }
    }

    fn leave_formula(&mut self, value: &dyn fmt::Display, result: Depict<'_>) {
        self.cycles.end_judgment();
        if self.hidden > 0 {
            self.hidden -= 1;
            return;
        }
        let depiction = Depiction::new(result(&mut self.notation));
        if let Some(judgment) = self.current() {
            // The text of the result is filled in when the derivation is laid out.
            judgment.result = Some(String::new());
            judgment.value = Some(shorten(value, LONGEST_VALUE));
            judgment.sides.push(Side { depiction, blank: None });
        }
        self.close();
    }
}
