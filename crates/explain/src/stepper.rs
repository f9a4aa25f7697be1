//! Going back and forth in a long run.
//!
//! The first run keeps only an outline, with a few numbers for each state. To draw a state, the program
//! runs again and records the formulas of a window round that state.

mod outline;
mod window;

use plkit_diagnostics::{Result, Span};
use plkit_semantics::{Outcome, Semantics, Variant};
use plkit_syntax::Source;

use self::outline::Outliner;
pub(crate) use self::outline::Position;
pub(crate) use self::window::{MARGIN, Window};
use crate::{Options, Record};

/// The states of a run, of which any one can be drawn. They have the indices of a
/// [`Trace`](crate::Trace)'s. An index past the end means the last state.
pub struct Stepper {
    variant: Variant,
    options: Options,
    /// There is at least one.
    pub(crate) positions: Vec<Position>,
    pub(crate) record: Record,
    window: Option<Window>,
}

impl Stepper {
    /// Runs `source` under `variant`. It gives `None` if the language reports no states.
    ///
    /// # Errors
    ///
    /// Fails only if the program does not get as far as running, as with a syntax error.
    pub fn new(variant: &Variant, source: &Source, options: &Options) -> Result<Option<Self>> {
        let mut outliner = Outliner::default();
        let outcome = options.run(variant, source, &mut outliner);
        let Outliner { positions, omitted, cycles, .. } = outliner;
        if positions.is_empty() {
            return outcome.map(|_| None);
        }
        let cycle = cycles.found.map(|(cycle, _)| cycle);
        let run = (variant, source, options);
        let record = Record::new(run, outcome, Default::default(), omitted, cycle);
        let variant = variant.clone();
        Ok(Some(Self { variant, options: options.clone(), positions, record, window: None }))
    }

    /// How the run ended.
    pub fn outcome(&self) -> &Outcome {
        &self.record.outcome
    }

    /// The index of the last state.
    pub fn last(&self) -> usize {
        self.positions.len() - 1
    }

    /// The rule of the state at `index`.
    pub fn rule(&self, index: usize) -> &'static str {
        self.position(index).rule
    }

    /// The expression that the state at `index` works on.
    pub fn span(&self, index: usize) -> Span {
        self.position(index).span
    }

    /// The state in which the expression of the state at `index` has its value.
    pub fn step_over(&self, index: usize) -> usize {
        let depth = self.position(index).depth;
        match self.variant.semantics() {
            // The task for the expression has to leave the stack.
            Semantics::SmallStep => self.next_below(depth, index),
            _ => self.next_below(depth + 1, index),
        }
    }

    /// The state in which the innermost pending call has returned, or else the last state. A language of
    /// reductions has no pending calls, so there it is the next reduction that is further out.
    pub fn step_out(&self, index: usize) -> usize {
        let position = self.position(index);
        match (self.variant.semantics(), position.body) {
            (Semantics::BigStep | Semantics::SmallStep, Some(body)) => {
                self.next_below(self.position(body as usize).depth, index)
            }
            (Semantics::BigStep | Semantics::SmallStep, None) => self.last(),
            _ => self.next_below(position.depth, index),
        }
    }

    /// The next state in which the run comes to an expression that starts in `line`. If it does not come
    /// there again, it is the first such state of the run.
    pub fn run_to(&self, index: usize, line: Span) -> Option<usize> {
        let is_in_line = |index: &usize| (line.start..line.end).contains(&self.span(*index).start);
        let is_arrival = |index: &usize| is_in_line(index) && !self.position(*index).is_end;
        let mut later = (index..=self.last()).skip_while(is_in_line);
        later.find(is_arrival).or_else(|| (0..=self.last()).find(is_arrival))
    }

    pub(crate) fn semantics(&self) -> Semantics {
        self.variant.semantics()
    }

    /// Takes the window that has the state at `index`. Give it back with [`Self::keep`].
    pub(crate) fn take_window(&mut self, index: usize) -> Window {
        let kept = self.window.take().filter(|window| window.is_for(index));
        let source = &self.record.source;
        kept.unwrap_or_else(|| {
            Window::record(index, &self.positions, &self.variant, source, &self.options)
        })
    }

    pub(crate) fn keep(&mut self, window: Window) {
        self.window = Some(window);
    }

    /// The indices of the calls that wait in the state at `index`, innermost first.
    pub(crate) fn pending_calls(&self, index: usize) -> impl Iterator<Item = usize> {
        let call_around = |index: usize| {
            let body = self.position(index).body?;
            self.position(body as usize).parent.map(|call| call as usize)
        };
        std::iter::successors(call_around(index), move |call| call_around(*call))
    }

    fn position(&self, index: usize) -> &Position {
        &self.positions[index.min(self.last())]
    }

    /// The next state after `index` whose depth is less than `depth`, or else the last one.
    fn next_below(&self, depth: u32, index: usize) -> usize {
        let mut later = index.saturating_add(1)..=self.last();
        later.find(|later| self.position(*later).depth < depth).unwrap_or(self.last())
    }
}
