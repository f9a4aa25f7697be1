//! The observer that notes where each state of a run is, and makes no formulas.

use std::fmt::Display;

use plkit_diagnostics::{Diagnostic, Span};
use plkit_semantics::{Depict, Observer};

use crate::cycles::Cycles;

/// The states that a stepper can reach.
const MOST_STATES: usize = 500_000;

/// What is known of a state without its formula. Other states are given by their indices.
#[derive(Clone, Copy)]
pub(crate) struct Position {
    pub(crate) rule: &'static str,
    pub(crate) span: Span,
    /// How deeply its judgment is nested, or how many tasks or frames wait in it.
    pub(crate) depth: u32,
    /// The number by which a [`Cycle`](crate::cycles::Cycle) knows it.
    pub(crate) place: u64,
    /// Whether it is the end of a judgment that started in an earlier state.
    pub(crate) is_end: bool,
    /// The start of the judgment of which it is a premise.
    pub(crate) parent: Option<u32>,
    /// The start of the body of the innermost pending call.
    pub(crate) body: Option<u32>,
}

#[derive(Default)]
pub(super) struct Outliner {
    pub(super) positions: Vec<Position>,
    pub(super) omitted: u64,
    pub(super) cycles: Cycles,
    /// The unfinished judgments: the index of the start of each, and its rule as far as that is known.
    open: Vec<(u32, &'static str)>,
    /// The starts of the bodies of the pending calls, outermost first.
    bodies: Vec<u32>,
    is_calling: bool,
    /// Whether the innermost judgment has had no premise.
    is_leaf: bool,
    pending_work: usize,
}

impl Outliner {
    /// Notes a state that starts something, and gives its index.
    fn start(&mut self, rule: &'static str, span: Span, depth: usize) -> Option<u32> {
        if self.is_full() {
            self.omitted += 1;
            return None;
        }
        let index = u32::try_from(self.positions.len()).ok()?;
        let depth = u32::try_from(depth).ok()?;
        let is_body = std::mem::take(&mut self.is_calling);
        // A call has returned once less is waiting than when its body started. In a machine, a call
        // that starts with just as much waiting is a tail call, and takes the place of the one before.
        let has_returned = |body: &mut u32| {
            let body_depth = self.positions[*body as usize].depth;
            depth < body_depth || is_body && depth == body_depth
        };
        while self.bodies.pop_if(has_returned).is_some() {}
        self.bodies.extend(is_body.then_some(index));
        self.positions.push(Position {
            rule,
            span,
            depth,
            place: self.cycles.count,
            is_end: false,
            parent: self.open.last().map(|(start, _)| *start),
            body: self.bodies.last().copied(),
        });
        Some(index)
    }

    fn is_full(&self) -> bool {
        self.positions.len() >= MOST_STATES
    }
}

impl Observer for Outliner {
    fn enter_formula(&mut self, rule: &'static str, span: Span, _: Depict<'_>) {
        self.cycles.start_judgment();
        self.is_leaf = true;
        let start = self.start(rule, span, self.open.len());
        self.open.extend(start.map(|start| (start, rule)));
    }

    fn refine(&mut self, rule: &'static str) {
        if let Some((_, known)) = self.open.last_mut() {
            *known = rule;
        }
    }

    fn leave_formula(&mut self, _: &dyn Display, _: Depict<'_>) {
        self.cycles.end_judgment();
        // A judgment without premises has only one state.
        let is_leaf = std::mem::take(&mut self.is_leaf);
        if self.is_full() {
            self.omitted += u64::from(!is_leaf);
            return;
        }
        let Some((start, rule)) = self.open.pop() else { return };
        self.bodies.pop_if(|body| *body == start);
        let start = start as usize;
        if is_leaf {
            self.positions[start].rule = rule;
        } else {
            self.positions.push(Position { rule, is_end: true, ..self.positions[start] });
        }
    }

    fn pending_work(&mut self, count: usize) {
        self.pending_work = count;
    }

    fn state_formula(&mut self, rule: &'static str, span: Span, _: Depict<'_>) {
        self.cycles.start_state();
        let depth = std::mem::take(&mut self.pending_work);
        self.start(rule, span, depth);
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
