//! Support for evaluators that still report their steps as text.

use std::fmt::Display;

use plkit_diagnostics::{Diagnostic, Span};

use super::{Depict, Observer};
use crate::{Formula, Notation};

#[doc(hidden)]
#[deprecated = "use `Depict`"]
pub type Text<'a> = DescribeStep<'a>;

pub(super) type DescribeStep<'a> = &'a dyn Fn(&mut Notation) -> String;

/// Lets an observer that implements no deprecated method watch an evaluator that was written for an
/// earlier release. It passes every call on, and turns a step that comes as text into a formula.
pub struct ForOldEvaluators<'o>(pub &'o mut dyn Observer);

#[deny(clippy::missing_trait_methods)]
impl Observer for ForOldEvaluators<'_> {
    fn enter(&mut self, rule: &'static str, span: Span, goal: DescribeStep<'_>) {
        self.0.enter_formula(rule, span, &|notation| as_formula(goal, notation));
    }

    fn leave(&mut self, value: &dyn Display, result: DescribeStep<'_>) {
        self.0.leave_formula(value, &|notation| as_formula(result, notation));
    }

    fn state(&mut self, rule: &'static str, span: Span, state: DescribeStep<'_>) {
        self.state_formula(rule, span, &|notation| as_formula(state, notation));
    }

    fn enter_formula(&mut self, rule: &'static str, span: Span, goal: Depict<'_>) {
        self.0.enter_formula(rule, span, goal);
    }

    fn refine(&mut self, rule: &'static str) {
        self.0.refine(rule);
    }

    fn relation(&mut self, symbol: &'static str) {
        self.0.relation(symbol);
    }

    fn condition(&mut self, condition: Depict<'_>) {
        self.0.condition(condition);
    }

    fn leave_formula(&mut self, value: &dyn Display, result: Depict<'_>) {
        self.0.leave_formula(value, result);
    }

    fn state_formula(&mut self, rule: &'static str, span: Span, state: Depict<'_>) {
        // Such an evaluator does not call `finishing_step`, but writes those steps in brackets.
        if rule.starts_with('(') {
            self.0.finishing_step();
        }
        self.0.state_formula(rule, span, state);
    }

    fn pending_work(&mut self, count: usize) {
        self.0.pending_work(count);
    }

    fn finishing_step(&mut self) {
        self.0.finishing_step();
    }

    fn checkpoint(&mut self, span: Span, formula: Depict<'_>) {
        self.0.checkpoint(span, formula);
    }

    fn call(&mut self) {
        self.0.call();
    }

    fn arithmetic(&mut self) {
        self.0.arithmetic();
    }

    fn delay(&mut self, span: Span) {
        self.0.delay(span);
    }

    fn force(&mut self, span: Span) {
        self.0.force(span);
    }

    fn objection(&self) -> Option<&Diagnostic> {
        self.0.objection()
    }

    fn lookup(
        &mut self,
        name: &str,
        span: Span,
        value: Option<&dyn Display>,
        origin: Option<Span>,
    ) {
        self.0.lookup(name, span, value, origin);
    }
}

#[allow(deprecated)]
fn as_formula(describe: DescribeStep<'_>, notation: &mut Notation) -> Formula {
    let text = describe(notation);
    notation.read(&text)
}
