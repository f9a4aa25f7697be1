//! The observer that builds a derivation.

use std::fmt;

use plkit_diagnostics::{Diagnostic, Span, shorten};
use plkit_semantics::{Depict, Formula, Notation, Observer, Outcome};

use super::{EVALUATES_TO, Judgment, Side};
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
    /// The finished judgments that are premises of no other.
    roots: Vec<Judgment>,
    pub(super) omitted: u64,
    /// Those of them that belong to no root that is shown.
    omitted_roots: u64,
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
            None => self.roots.extend(finished),
        }
    }

    /// The one judgment from which all others descend. Several roots get a new one above them.
    pub(super) fn root(&mut self, outcome: &Outcome) -> Option<Judgment> {
        let mut roots = std::mem::take(&mut self.roots);
        if roots.len() <= 1 && self.omitted_roots == 0 {
            return roots.pop();
        }
        let span = roots.iter().map(|root| root.span).reduce(Span::to)?;
        let mut root = Judgment::started("Program", span, 0, "the program".into());
        root.premises = roots;
        root.omitted = self.omitted_roots;
        if let Ok(value) = outcome {
            root.finish(value, Formula::code(value));
        }
        Some(root)
    }

    fn current(&mut self) -> Option<&mut Judgment> {
        self.open.last_mut().filter(|_| self.hidden == 0)
    }
}

impl Observer for Recorder {
    fn enter_formula(&mut self, rule: &'static str, span: Span, goal: Depict<'_>) {
        self.cycles.start_judgment();
        let is_full = self.hidden > 0 || self.capacity == 0 || self.open.len() >= self.deepest;
        if is_full {
            match self.open.last_mut() {
                Some(parent) => parent.omitted += 1,
                None => self.omitted_roots += 1,
            }
            self.omitted += 1;
            self.hidden += 1;
            return;
        }
        self.capacity = self.capacity.saturating_sub(1);
        let goal = goal(&mut self.notation);
        self.open.push(Judgment::started(rule, span, self.cycles.count, goal));
    }

    fn relation(&mut self, symbol: &'static str) {
        if let Some(judgment) = self.current() {
            judgment.relation = symbol;
        }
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
        let result = result(&mut self.notation);
        if let Some(judgment) = self.current() {
            judgment.finish(value, result);
        }
        self.close();
    }
}

// The texts of a judgment are filled in when the derivation is laid out.
impl Judgment {
    pub(super) fn started(rule: &'static str, span: Span, place: u64, goal: Formula) -> Self {
        Self {
            rule,
            goal: String::new(),
            result: None,
            value: None,
            span,
            premises: Vec::new(),
            conditions: Vec::new(),
            omitted: 0,
            error: None,
            place,
            relation: EVALUATES_TO,
            sides: vec![Side { depiction: Depiction::new(goal), blank: None }],
            side_conditions: Vec::new(),
            hidden: None,
        }
    }

    fn finish(&mut self, value: &dyn fmt::Display, result: Formula) {
        self.result = Some(String::new());
        if !self.relation.is_empty() {
            self.value = Some(shorten(value, LONGEST_VALUE));
            self.sides.push(Side { depiction: Depiction::new(result), blank: None });
        }
    }
}
