use std::fmt::Display;

use plkit_diagnostics::Span;

use crate::Notation;

/// Something that an evaluator can put into the notation of its rules. That takes time, so it
/// happens only when an observer calls this.
pub type Text<'a> = &'a dyn Fn(&mut Notation) -> String;

/// Watches a run. Derivations, traces and comparisons are all observers of the real evaluators.
///
/// Every method does nothing by default.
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
