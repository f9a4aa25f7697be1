pub(crate) mod compat;

use std::fmt::Display;

use plkit_diagnostics::{Diagnostic, Span};

use crate::{Formula, Notation};

/// Makes the formula for a step. That takes time, so it happens only if an observer calls this.
pub type Depict<'a> = &'a dyn Fn(&mut Notation) -> Formula;

/// Is told of each step of a run. Derivations, traces and comparisons are all observers of the real
/// evaluators. Implement only the methods that you need. A big-step language calls
/// [`enter_formula`](Self::enter_formula) for each judgment, and a machine calls
/// [`state_formula`](Self::state_formula) for each state. [`Notation::into_legend`] defines names such as σ₁.
///
/// ```
/// use plkit_diagnostics::Span;
/// use plkit_semantics::{Depict, Notation, Observer};
///
/// /// Keeps each judgment as text.
/// #[derive(Default)]
/// struct Log {
///     notation: Notation,
///     lines: Vec<String>,
/// }
///
/// impl Observer for Log {
///     fn enter_formula(&mut self, rule: &'static str, _: Span, goal: Depict<'_>) {
///         let goal = self.notation.show(goal);
///         self.lines.push(format!("{rule}: {goal}"));
///     }
/// }
///
/// let mut log = Log::default();
/// let fvae = plkit_semantics::Variant::new(plkit_fvae::Fvae::new());
/// fvae.observe("1 + 2", &Default::default(), &mut log)?;
/// assert_eq!(log.lines, ["Add: ∅ ⊢ 1 + 2", "Num: ∅ ⊢ 1", "Num: ∅ ⊢ 2"]);
/// # Ok::<(), plkit_diagnostics::Diagnostic>(())
/// ```
#[allow(unused_variables)]
pub trait Observer {
    /// A big-step rule starts on the expression at `span`. `goal` is the judgment up to its `⇒`.
    fn enter_formula(&mut self, rule: &'static str, span: Span, goal: Depict<'_>) {
        #[allow(deprecated)]
        self.enter(rule, span, &|notation| notation.show(goal));
    }

    /// The innermost unfinished rule turns out to be `rule`, as `If` turns out to be `IfTrue`.
    fn refine(&mut self, rule: &'static str) {}

    /// The innermost unfinished judgment has `symbol` between its goal and its result, and not ` ⇒ `.
    /// For a typing judgment that is ` : `. It is empty if the judgment has no result, as `τ <: τ′` has none.
    fn relation(&mut self, symbol: &'static str) {}

    /// A side condition of the innermost unfinished rule holds.
    fn condition(&mut self, condition: Depict<'_>) {}

    /// The innermost unfinished rule gives `value`. `result` is the judgment after its `⇒`.
    /// A run that fails leaves its rules unfinished.
    fn leave_formula(&mut self, value: &dyn Display, result: Depict<'_>) {
        #[allow(deprecated)]
        self.leave(value, &|notation| notation.show(result));
    }

    /// A small-step evaluator has reached `state` by `rule`, and is working at `span`.
    /// The first state has the rule `Start`.
    fn state_formula(&mut self, rule: &'static str, span: Span, state: Depict<'_>) {
        #[allow(deprecated)]
        self.state(rule, span, &|notation| notation.show(state));
    }

    /// In the next state of a small-step evaluator, so many tasks or frames wait. A stepper can tell
    /// from that where an expression ends.
    fn pending_work(&mut self, count: usize) {}

    /// The next state comes from a step that only finishes the work of an earlier rule. In X-FIBER,
    /// `Add` starts a sum, and the step `(+)` finishes it.
    fn finishing_step(&mut self) {}

    /// `formula` has all that the innermost unfinished rule depends on, or in a small-step language all
    /// that the rest of the run depends on. If the same formula comes again, the run never ends.
    fn checkpoint(&mut self, span: Span, formula: Depict<'_>) {}

    /// An error with which the observer wants to end the run, at its next step.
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

    /// A function is called.
    fn call(&mut self) {}

    /// An arithmetic operation gives its result.
    fn arithmetic(&mut self) {}

    /// A lazy language puts off the argument or the definition at `span`.
    fn delay(&mut self, span: Span) {}

    /// A lazy language starts on the expression at `span`, which it had put off.
    fn force(&mut self, span: Span) {}

    #[doc(hidden)]
    #[deprecated = "use `enter_formula`"]
    fn enter(&mut self, rule: &'static str, span: Span, goal: compat::DescribeStep<'_>) {}

    #[doc(hidden)]
    #[deprecated = "use `leave_formula`"]
    fn leave(&mut self, value: &dyn Display, result: compat::DescribeStep<'_>) {}

    #[doc(hidden)]
    #[deprecated = "use `state_formula`"]
    fn state(&mut self, rule: &'static str, span: Span, state: compat::DescribeStep<'_>) {}
}
