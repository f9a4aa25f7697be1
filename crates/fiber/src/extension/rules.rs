//! The points at which an extension can change FIBER's rules.

use plkit_diagnostics::Result;
use plkit_semantics::{BigStep, Conclusion, Run};
use plkit_values::{Env, Scoping, Static};

use crate::closure::Callable;
use crate::eval::apply_rule;
use crate::{Core, CoreForm, Value};

/// FIBER's rules, for it and for any extension whose functions are `F`.
///
/// An evaluator calls [`inherited`](Self::inherited) for the forms that it shares with FIBER. The
/// other methods are the points at which languages differ. Each does by default what FIBER does.
/// The [module's page](crate::extension) has an example.
pub trait Rules<F: Callable>: BigStep<Form = CoreForm<F::Core>, Value = Value<F>> {
    /// Applies the one rule of FIBER that fits `expr`.
    ///
    /// # Errors
    ///
    /// Fails if a premise of the rule fails, or if `expr` is not one of FIBER's forms.
    #[inline]
    fn inherited(
        &mut self,
        expr: &Core<F::Core>,
        env: &Env<Value<F>>,
        run: &mut Run,
    ) -> Conclusion<Self> {
        apply_rule(self, expr, env, run)
    }

    /// The value of something that is about to be used, such as an operand, a test or a callee.
    ///
    /// # Errors
    ///
    /// The error of evaluating `expr`.
    #[inline]
    fn operand(
        &mut self,
        expr: &Core<F::Core>,
        env: &Env<Value<F>>,
        run: &mut Run,
    ) -> Result<Value<F>> {
        self.eval(expr, env, run)
    }

    /// What is passed for something that is about to be bound: an argument or an initial value.
    ///
    /// # Errors
    ///
    /// The error of evaluating `expr`.
    #[inline]
    fn argument(
        &mut self,
        expr: &Core<F::Core>,
        env: &Env<Value<F>>,
        run: &mut Run,
    ) -> Result<Value<F>> {
        self.eval(expr, env, run)
    }

    /// The scoping of calls.
    fn scoping(&self) -> &impl Scoping {
        &Static
    }
}
