//! Watching a run: how much it does, and which expressions it evaluates or puts off.

use std::collections::HashMap;
use std::fmt::{self, Display};

use plkit_semantics::{Depict, Observer};

use crate::Span;

/// The work of a run, after desugaring. So BFAE's `val` is a call, and FIBER's `a - b` is two operations.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Work {
    /// The calls of functions.
    pub calls: u64,
    /// The arithmetic operations.
    pub operations: u64,
}

/// What an observer has seen of one run. A *step* is the number of a judgment or a state.
#[derive(Default)]
pub(super) struct Activity {
    pub(super) work: Work,
    /// How often a lazy run has put off each expression, and how often it has then needed it.
    pub(super) delayed: HashMap<Span, usize>,
    pub(super) forced: HashMap<Span, usize>,
    /// The unfinished judgments of a big-step run with their steps, the outermost first.
    pub(super) unfinished: Vec<(Span, u64)>,
    /// The last step in which a machine was working on each expression.
    pub(super) last_visits: HashMap<Span, u64>,
    step: u64,
}

impl Activity {
    pub(super) fn has_put_off_work(&self) -> bool {
        !self.delayed.is_empty()
    }
}

impl Observer for Activity {
    fn call(&mut self) {
        self.work.calls += 1;
    }

    fn arithmetic(&mut self) {
        self.work.operations += 1;
    }

    fn delay(&mut self, span: Span) {
        *self.delayed.entry(span).or_default() += 1;
    }

    fn force(&mut self, span: Span) {
        *self.forced.entry(span).or_default() += 1;
    }

    fn enter_formula(&mut self, _: &'static str, span: Span, _: Depict<'_>) {
        self.step += 1;
        self.unfinished.push((span, self.step));
    }

    fn leave_formula(&mut self, _: &dyn Display, _: Depict<'_>) {
        self.unfinished.pop();
    }

    fn state_formula(&mut self, _: &'static str, span: Span, _: Depict<'_>) {
        self.step += 1;
        self.last_visits.insert(span, self.step);
    }
}

impl Display for Work {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let plural = |count: u64| if count == 1 { "" } else { "s" };
        let Self { calls, operations } = *self;
        write!(f, "{calls} call{}, {operations} operation{}", plural(calls), plural(operations))
    }
}
