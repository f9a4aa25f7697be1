//! Judgments of any shape.

use std::fmt::Display;

use plkit_diagnostics::{Result, Span};
use plkit_values::recurse;

use crate::{Depict, Formula, Notation, Run};

/// A judgment of any shape that is about to be derived, such as `τ <: τ′` or `Γ ⊢ τ`.
///
/// It adds the limits and a stack that grows, and puts the judgment into a derivation. For `σ ⊢ e ⇒ v`
/// use [`BigStep`](crate::BigStep), and for `Γ ⊢ e : τ` use [`TypeRules`](crate::TypeRules).
///
/// ```
/// use plkit_diagnostics::{Diagnostic, Result, Span};
/// use plkit_semantics::{Formula, Goal, Notation, Run};
///
/// //                    n even
/// // ────── Zero      ────────── Step
/// // 0 even           n + 2 even
/// fn even(number: u32, span: Span, run: &mut Run) -> Result<()> {
///     let formula = |_: &mut Notation| Formula::row([Formula::code(number), " even".into()]);
///     let rule = if number == 0 { "Zero" } else { "Step" };
///     Goal::new(rule, span, &formula).prove(run, |run| match number {
///         0 => Ok(()),
///         1 => Err(Diagnostic::of_own_kind("odd number", "1 is left over", span)),
///         _ => even(number - 2, span, run),
///     })
/// }
///
/// assert!(even(4, Span::default(), &mut Run::default()).is_ok());
/// assert!(even(5, Span::default(), &mut Run::default()).is_err());
/// ```
#[derive(Clone, Copy)]
pub struct Goal<'a> {
    rule: &'static str,
    span: Span,
    formula: Depict<'a>,
}

impl<'a> Goal<'a> {
    /// A judgment about the text at `span`, which is to be derived by `rule`. `formula` is all of the
    /// judgment but its result.
    pub fn new(rule: &'static str, span: Span, formula: Depict<'a>) -> Self {
        Self { rule, span, formula }
    }

    /// Derives a judgment that has no result: it holds if `premises` succeeds.
    ///
    /// A failure ends the derivation. To try a judgment that may fail, use [`Run::unobserved`].
    ///
    /// # Errors
    ///
    /// The error of `premises`, or `limit exceeded`.
    pub fn prove(
        self,
        run: &mut Run<'_>,
        premises: impl FnOnce(&mut Run<'_>) -> Result<()>,
    ) -> Result<()> {
        self.apply_rule("", run, premises)?;
        run.notify(|observer| observer.leave_formula(&"", &|_| Formula::row([])));
        Ok(())
    }

    /// Derives a judgment whose result `premises` finds. It is written as its formula, then `relation`,
    /// such as `" ⇓ "`, and then what `depict` makes of the result.
    ///
    /// # Errors
    ///
    /// The error of `premises`, or `limit exceeded`.
    pub fn solve<T: Display>(
        self,
        relation: &'static str,
        run: &mut Run<'_>,
        premises: impl FnOnce(&mut Run<'_>) -> Result<T>,
        depict: impl Fn(&T, &mut Notation) -> Formula,
    ) -> Result<T> {
        let result = self.apply_rule(relation, run, premises)?;
        run.notify(|observer| {
            observer.leave_formula(&result, &|notation| depict(&result, notation));
        });
        Ok(result)
    }

    fn apply_rule<T>(
        self,
        relation: &'static str,
        run: &mut Run<'_>,
        premises: impl FnOnce(&mut Run<'_>) -> Result<T>,
    ) -> Result<T> {
        self.start(relation, run);
        as_premise(self.span, run, premises)
    }

    /// Tells the observer that this judgment starts.
    pub(crate) fn start(self, relation: &'static str, run: &mut Run<'_>) {
        run.notify(|observer| {
            observer.enter_formula(self.rule, self.span, self.formula);
            observer.relation(relation);
        });
    }
}

/// Does `work` as one step at `span`, one level deeper in the derivation.
pub(crate) fn as_premise<T>(
    span: Span,
    run: &mut Run<'_>,
    work: impl FnOnce(&mut Run<'_>) -> Result<T>,
) -> Result<T> {
    run.check_depth(run.depth + 1, span)?;
    run.step(span)?;
    run.depth += 1;
    let result = recurse(|| work(run));
    run.depth -= 1;
    result
}
