//! The observer that builds a trace.

use std::fmt;

use plkit_diagnostics::{Diagnostic, Span};
use plkit_semantics::{Depict, Formula, Notation, Observer};

use super::State;
use crate::cycles::Cycles;
use crate::derivation::EVALUATES_TO;
use crate::line::Line;
use crate::record::Depiction;

#[derive(Default)]
pub(super) struct Recorder {
    pub(super) notation: Notation,
    pub(super) cycles: Cycles,
    pub(super) states: Vec<State>,
    pub(super) omitted: u64,
    /// The starts of the unfinished judgments, each with the symbol before its result.
    open: Vec<(State, &'static str)>,
    /// Whether the innermost judgment has had no premise.
    is_leaf: bool,
    /// Whether a function has been called since the last judgment started.
    is_calling: bool,
    /// The place in the run of the first state to show.
    start: u64,
    capacity: usize,
}

impl Recorder {
    pub(super) fn new(start: u64, capacity: usize) -> Self {
        Self { start, capacity, ..Self::default() }
    }

    fn may_record(&mut self) -> bool {
        let may_record = self.states.len() < self.capacity;
        self.omitted += u64::from(!may_record);
        may_record && self.cycles.count >= self.start
    }

    fn record(&mut self, rule: &'static str, span: Span, formula: Depict<'_>) -> Option<State> {
        let depiction = self.may_record().then(|| Depiction::new(formula(&mut self.notation)))?;
        self.states.push(State {
            rule,
            text: String::new(),
            redex: None,
            span,
            depth: self.open.len(),
            place: self.cycles.count,
            is_body_of_call: std::mem::take(&mut self.is_calling),
            blank: None,
            depiction,
            line: Line::default(),
        });
        self.states.last().cloned()
    }
}

impl Observer for Recorder {
    fn enter_formula(&mut self, rule: &'static str, span: Span, goal: Depict<'_>) {
        self.cycles.start_judgment();
        self.is_leaf = true;
        let start = self.record(rule, span, goal);
        self.open.extend(start.map(|start| (start, EVALUATES_TO)));
    }

    fn refine(&mut self, rule: &'static str) {
        if let Some((start, _)) = self.open.last_mut() {
            start.rule = rule;
        }
    }

    fn relation(&mut self, symbol: &'static str) {
        if let Some((start, relation)) = self.open.last_mut()
            && start.place == self.cycles.count
        {
            *relation = symbol;
        }
    }

    fn leave_formula(&mut self, _: &dyn fmt::Display, result: Depict<'_>) {
        self.cycles.end_judgment();
        // A judgment without premises needs only the line of its start.
        let start = if std::mem::take(&mut self.is_leaf) {
            self.states.pop_if(|last| last.place == self.cycles.count).and_then(|_| self.open.pop())
        } else {
            self.may_record().then(|| self.open.pop()).flatten()
        };
        if let Some((start, relation)) = start {
            let whole = Formula::row([
                start.depiction.formula,
                relation.into(),
                result(&mut self.notation),
            ]);
            self.states.push(State { depiction: Depiction::new(whole), ..start });
        }
    }

    fn state_formula(&mut self, rule: &'static str, span: Span, state: Depict<'_>) {
        self.cycles.start_state();
        self.record(rule, span, state);
    }

    fn call(&mut self) {
        self.is_calling = true;
    }

    fn checkpoint(&mut self, span: Span, formula: Depict<'_>) {
        self.cycles.checkpoint(span, formula);
    }

    fn objection(&self) -> Option<&Diagnostic> {
        self.cycles.objection()
    }
}
