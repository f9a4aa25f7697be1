//! The points at which an extension can change FVAE's rules.

use plkit_diagnostics::Result;
use plkit_semantics::{BigStep, Conclusion, Run, errors};
use plkit_syntax::Node;
use plkit_values::{Env, Int, Name, Scoping, Static};

use crate::eval::apply_rule;
use crate::tree::Forms;
use crate::value::Values;

/// FVAE's rules, for it and for any extension.
///
/// An evaluator calls [`inherited`](Self::inherited) for the forms that it shares with FVAE. The
/// other methods are the points at which languages differ. Each does by default what FVAE does.
/// The [module's page](crate::extension) has an example.
pub trait Rules: BigStep<Form: Forms, Value: Values<Form = <Self as BigStep>::Form>> {
    /// Applies the one rule of FVAE that fits `expr`.
    ///
    /// # Errors
    ///
    /// Fails if a premise of the rule fails, or if `expr` is not one of FVAE's forms.
    #[inline]
    fn inherited(
        &mut self,
        expr: &Node<Self::Form>,
        env: &Env<Self::Value>,
        run: &mut Run,
    ) -> Conclusion<Self> {
        apply_rule(self, expr, env, run)
    }

    /// Evaluates both operands of `operator`, left first, and only then checks that they are integers.
    ///
    /// # Errors
    ///
    /// The error of evaluating an operand, or `invalid operation`.
    #[inline]
    fn integers(
        &mut self,
        operator: &str,
        [left, right]: [&Node<Self::Form>; 2],
        env: &Env<Self::Value>,
        run: &mut Run,
    ) -> Result<(Int, Int)> {
        let values = [self.operand(left, env, run)?, self.operand(right, env, run)?];
        errors::expect_integers(operator, [left, right], values)
    }

    /// The value of something that is about to be used: an operand or a callee.
    ///
    /// # Errors
    ///
    /// The error of evaluating `expr`.
    #[inline]
    fn operand(
        &mut self,
        expr: &Node<Self::Form>,
        env: &Env<Self::Value>,
        run: &mut Run,
    ) -> Result<Self::Value> {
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
        expr: &Node<Self::Form>,
        env: &Env<Self::Value>,
        run: &mut Run,
    ) -> Result<Self::Value> {
        self.eval(expr, env, run)
    }

    /// `env` with `name` bound to what was `passed`.
    fn bind(
        &mut self,
        env: &Env<Self::Value>,
        name: &Name,
        passed: Self::Value,
    ) -> Env<Self::Value> {
        env.bind(name, passed)
    }

    /// The value of `name`, given what it is `bound` to in `env`.
    fn read(&mut self, _env: &Env<Self::Value>, _name: &Name, bound: Self::Value) -> Self::Value {
        bound
    }

    /// The scoping of calls.
    fn scoping(&self) -> &impl Scoping {
        &Static
    }
}
