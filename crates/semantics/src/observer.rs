use std::fmt::Display;

use plkit_diagnostics::{Diagnostic, Span};

use crate::{Formula, Notation};

/// Something that an evaluator can put into the notation of its rules. That takes time, so it
/// happens only when an observer calls this.
pub type Depict<'a> = &'a dyn Fn(&mut Notation) -> Formula;

/// Describes a step as text, if the observer asks for that.
pub type Text<'a> = &'a dyn Fn(&mut Notation) -> String;

/// Watches a run. Derivations, traces and comparisons are all observers of the real evaluators.
///
/// By default each `…_formula` method passes its formula on as text, and every other does nothing.
#[allow(unused_variables)]
pub trait Observer {
    /// A big-step rule starts on the expression at `span`. `goal` is the judgment up to its `⇒`.
    fn enter(&mut self, rule: &'static str, span: Span, goal: Text<'_>) {}

    /// The innermost unfinished rule turns out to be `rule`, as `If` turns out to be `IfTrue`.
    fn refine(&mut self, rule: &'static str) {}

    /// The innermost unfinished rule gives `value`. `result` is the judgment after its `⇒`.
    /// A run that fails leaves its rules unfinished.
    fn leave(&mut self, value: &dyn Display, result: Text<'_>) {}

    /// A small-step evaluator has reached `state` by `rule`, and is working at `span`.
    /// The first state has the rule `Start`.
    fn state(&mut self, rule: &'static str, span: Span, state: Text<'_>) {}

    /// As [`enter`](Self::enter), with a formula.
    fn enter_formula(&mut self, rule: &'static str, span: Span, goal: Depict<'_>) {
        self.enter(rule, span, &|notation| notation.show(goal));
    }

    /// As [`leave`](Self::leave), with a formula.
    fn leave_formula(&mut self, value: &dyn Display, result: Depict<'_>) {
        self.leave(value, &|notation| notation.show(result));
    }

    /// As [`state`](Self::state), with a formula.
    fn state_formula(&mut self, rule: &'static str, span: Span, state: Depict<'_>) {
        self.state(rule, span, &|notation| notation.show(state));
    }

    /// A side condition of the innermost unfinished rule holds.
    fn condition(&mut self, condition: Depict<'_>) {}

    /// All that the innermost unfinished rule depends on is in `formula`; or without one, all that the
    /// rest of the run depends on. If that comes round again, the run never ends.
    fn checkpoint(&mut self, span: Span, formula: Depict<'_>) {}

    /// An error that is to end the run at its next step.
    fn objection(&self) -> Option<&Diagnostic> {
        None
    }

    /// The variable at `span` is looked up. If it is a function, `origin` is where it was written.
    fn lookup(
        &mut self,
        name: &str,
        span: Span,
        value: Option<&dyn Display>,
        origin: Option<Span>,
    ) {
    }
}
