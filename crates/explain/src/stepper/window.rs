//! The formulas of some consecutive states of a run.

use std::collections::{HashMap, HashSet};
use std::fmt::Display;
use std::iter::successors;
use std::ops::Range;

use plkit_diagnostics::{Diagnostic, ErrorKind, Span};
use plkit_semantics::{Depict, Formula, Notation, Observer, Variant};
use plkit_syntax::Source;

use super::Position;
use crate::derivation::EVALUATES_TO;
use crate::html::STEPPER_CHARACTERS;
use crate::layout::{Layout, Widths};
use crate::machine::stacks;
use crate::{Options, Record};

/// The states that one window is for. Short names are numbered afresh in each window.
const STATES: usize = 2_000;
/// A window also has so many states before and after those.
pub(crate) const MARGIN: usize = 2;

pub(crate) struct Window {
    number: usize,
    /// By index: its states, and the starts of the judgments that are unfinished in its first state.
    pub(crate) formulas: HashMap<usize, Formula>,
    pub(crate) layout: Layout,
}

#[derive(Default)]
struct Recorder {
    range: Range<usize>,
    earlier_starts: HashSet<usize>,
    notation: Notation,
    formulas: HashMap<usize, Formula>,
    /// The index of the next state.
    next: usize,
    /// The index of the start of each unfinished judgment, with the symbol before its result.
    open: Vec<(usize, &'static str)>,
    /// Ends the run, once it has gone past the window.
    stop: Option<Diagnostic>,
}

impl Window {
    /// Runs the program again, up to the end of the window for the state at `index`.
    pub(super) fn record(
        index: usize,
        positions: &[Position],
        variant: &Variant,
        source: &Source,
        options: &Options,
    ) -> Self {
        let number = index / STATES;
        let first = (number * STATES).saturating_sub(MARGIN);
        let range = first..positions.len().min((number + 1) * STATES + MARGIN);
        // A judgment that ends in the window may have started before it, and its goal is needed too.
        // That is the judgment of the state before the window, or one of its ancestors.
        let parent = |index: &usize| positions[*index].parent.map(|parent| parent as usize);
        let earlier_starts = successors(first.checked_sub(1), parent).collect();

        let mut recorder = Recorder { range: range.clone(), earlier_starts, ..Recorder::default() };
        let outcome = options.run(variant, source, &mut recorder);
        let Recorder { notation, formulas, .. } = recorder;
        let options = options.clone().with_shown(STATES);
        let record = Record::new((variant, source, &options), outcome, notation, 0, None);

        let is_machine = formulas.get(&first).and_then(stacks).is_some();
        let widths =
            Widths::of_line(STEPPER_CHARACTERS).for_states(variant.semantics(), is_machine);
        let mut layout = Layout::new(&record, widths);
        // This numbers the short names in the order of the run, whichever state is drawn first.
        for formula in range.filter_map(|index| formulas.get(&index)) {
            layout.line(formula);
        }
        Self { number, formulas, layout }
    }

    pub(super) fn is_for(&self, index: usize) -> bool {
        self.number == index / STATES
    }
}

impl Recorder {
    fn start(&mut self, formula: Depict<'_>) -> usize {
        let index = self.advance();
        if self.range.contains(&index) || self.earlier_starts.contains(&index) {
            self.formulas.insert(index, formula(&mut self.notation));
        }
        index
    }

    fn advance(&mut self) -> usize {
        if self.next == self.range.end {
            let detail = "the run has gone past the states that are shown";
            self.stop = Some(Diagnostic::new(ErrorKind::LimitExceeded, detail, Span::default()));
        }
        self.next += 1;
        self.next - 1
    }
}

impl Observer for Recorder {
    fn enter_formula(&mut self, _: &'static str, _: Span, goal: Depict<'_>) {
        let start = self.start(goal);
        self.open.push((start, EVALUATES_TO));
    }

    fn relation(&mut self, symbol: &'static str) {
        if let Some((_, relation)) = self.open.last_mut() {
            *relation = symbol;
        }
    }

    fn leave_formula(&mut self, _: &dyn Display, result: Depict<'_>) {
        let Some((start, relation)) = self.open.pop() else { return };
        // A judgment without premises has only one state.
        let index = if start + 1 == self.next { start } else { self.advance() };
        if self.range.contains(&index)
            && let Some(goal) = self.formulas.get(&start).cloned()
        {
            let whole = Formula::row([goal, relation.into(), result(&mut self.notation)]);
            self.formulas.insert(index, whole);
        }
    }

    fn state_formula(&mut self, _: &'static str, _: Span, state: Depict<'_>) {
        self.start(state);
    }

    fn objection(&self) -> Option<&Diagnostic> {
        self.stop.as_ref()
    }
}
