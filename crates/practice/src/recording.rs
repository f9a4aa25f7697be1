//! The start of a run, as formulas.

use std::collections::HashMap;
use std::fmt::Display;

use plkit::semantics::{Depict, Formula, Label, Notation, Observer};
use plkit::{Diagnostic, ErrorKind, Span, Variant};

use crate::Subject;

/// The judgments or states that are recorded.
const MOST_ITEMS: usize = 1_000;

/// The judgments or the states of a run, and what their names stand for.
pub(crate) struct Recording {
    /// Each before its premises.
    pub(crate) judgments: Vec<Judgment>,
    pub(crate) states: Vec<State>,
    pub(crate) definitions: HashMap<Label, Formula>,
}

pub(crate) struct Judgment {
    pub(crate) rule: &'static str,
    pub(crate) span: Span,
    pub(crate) goal: Formula,
    /// There is none if the run has failed or stopped inside it.
    pub(crate) result: Option<Formula>,
    /// These are indices of other judgments.
    pub(crate) parent: Option<usize>,
    pub(crate) premises: Vec<usize>,
    /// The judgments of its subtree, with itself.
    pub(crate) size: usize,
}

pub(crate) struct State {
    pub(crate) span: Span,
    pub(crate) formula: Formula,
}

#[derive(Default)]
struct Recorder {
    notation: Notation,
    judgments: Vec<Judgment>,
    states: Vec<State>,
    open: Vec<usize>,
    /// Ends the run, once enough has been recorded.
    stop: Option<Diagnostic>,
}

impl Recording {
    pub(crate) fn new(variant: &Variant, subject: &Subject) -> Self {
        let mut recorder = Recorder::default();
        // The part of a run before its error is as good for a question as any other.
        let _ = variant.observe(&subject.source, &subject.limits, &mut recorder);
        let Recorder { notation, judgments, states, .. } = recorder;
        Self { judgments, states, definitions: notation.into_definitions(MOST_ITEMS) }
    }

    /// Learns what the names of `other` stand for, so that an answer can be compared with its formulas.
    pub(crate) fn adopt_definitions(&mut self, other: Self) {
        for (label, definition) in other.definitions {
            self.definitions.entry(label).or_insert(definition);
        }
    }

    /// The judgment that is reached by the same premises as that at `index` of `other`.
    pub(crate) fn counterpart(&self, index: usize, other: &Self) -> Option<&Judgment> {
        let Some(parent) = other.judgments[index].parent else { return self.judgments.first() };
        let position =
            other.judgments[parent].premises.iter().position(|premise| *premise == index)?;
        let premise = self.counterpart(parent, other)?.premises.get(position)?;
        self.judgments.get(*premise)
    }
}

impl Recorder {
    fn stop_if_full(&mut self) {
        if self.judgments.len() + self.states.len() >= MOST_ITEMS {
            let detail = "the rest of the run is not needed";
            self.stop = Some(Diagnostic::new(ErrorKind::LimitExceeded, detail, Span::default()));
        }
    }
}

impl Observer for Recorder {
    fn enter_formula(&mut self, rule: &'static str, span: Span, goal: Depict<'_>) {
        let index = self.judgments.len();
        let parent = self.open.last().copied();
        if let Some(parent) = parent {
            self.judgments[parent].premises.push(index);
        }
        let goal = goal(&mut self.notation);
        let premises = Vec::new();
        self.judgments.push(Judgment { rule, span, goal, result: None, parent, premises, size: 1 });
        self.open.push(index);
        self.stop_if_full();
    }

    fn refine(&mut self, rule: &'static str) {
        if let Some(index) = self.open.last() {
            self.judgments[*index].rule = rule;
        }
    }

    fn leave_formula(&mut self, _: &dyn Display, result: Depict<'_>) {
        if let Some(index) = self.open.pop() {
            self.judgments[index].size = self.judgments.len() - index;
            self.judgments[index].result = Some(result(&mut self.notation));
        }
    }

    fn state_formula(&mut self, _: &'static str, span: Span, state: Depict<'_>) {
        self.states.push(State { span, formula: state(&mut self.notation) });
        self.stop_if_full();
    }

    fn objection(&self) -> Option<&Diagnostic> {
        self.stop.as_ref()
    }
}
