//! The big-step rules, `σ ⊢ e ⇒ v`.

use plkit_diagnostics::Result;
use plkit_semantics::{BigStep, Conclusion, Run, Step, errors};
use plkit_syntax::Node;
use plkit_values::{Env, Int, Name, Scoping, Static};

use crate::tree::{Forms, Inherited};
use crate::value::Values;
use crate::{Closure, Expr, Form, Value};

/// FVAE's rules, for it and for any extension. The other methods are the points at which languages
/// differ; each does by default what FVAE does.
pub trait Rules: BigStep<Form: Forms, Value: Values<Form = <Self as BigStep>::Form>> {
    /// Applies the one rule of FVAE that fits `expr`.
    #[inline]
    fn inherited(
        &mut self,
        expr: &Node<Self::Form>,
        env: &Env<Self::Value>,
        run: &mut Run,
    ) -> Conclusion<Self> {
        Ok(match expr.form().inherited().ok_or_else(|| errors::no_rule(expr))? {
            // σ ⊢ n ⇒ n
            Inherited::Num(number) => Step::Value(number.clone().into()),

            // σ ⊢ e₁ ⇒ n₁    σ ⊢ e₂ ⇒ n₂
            Inherited::Add(left, right) => {
                let (left, right) = self.integers("+", [left, right], env, run)?;
                Step::Value(run.integer(left + right, expr.span())?.into())
            }
            Inherited::Mul(left, right) => {
                let (left, right) = self.integers("*", [left, right], env, run)?;
                Step::Value(run.integer(left * right, expr.span())?.into())
            }

            // σ ⊢ e₁ ⇒ v₁    σ[x ↦ v₁] ⊢ e₂ ⇒ v₂
            Inherited::Val(name, init, body) => {
                let value = self.argument(init, env, run)?;
                Step::Tail(body.clone(), self.bind(env, name, value))
            }

            // x ∈ Domain(σ)
            Inherited::Id(name) => {
                Step::Value(
                    run.lookup_with(name, env, expr.span(), |bound| self.read(env, name, bound))?,
                )
            }

            // σ ⊢ λx.e ⇒ ⟨λx.e, σ⟩
            Inherited::Fun(param, body) => {
                let closure =
                    Closure { param: param.clone(), body: body.clone(), env: env.clone() };
                Step::Value(Values::from_closure(closure))
            }

            // σ ⊢ e₀ ⇒ ⟨λx.e₂, σ′⟩    σ ⊢ e₁ ⇒ v₁    σ′[x ↦ v₁] ⊢ e₂ ⇒ v₂
            Inherited::App(callee, argument) => {
                let function = self.operand(callee, env, run)?;
                let closure = function
                    .as_closure()
                    .ok_or_else(|| errors::not_a_function(callee, &function))?;
                let argument = self.argument(argument, env, run)?;
                let scope = self.scoping().body_env(&closure.env, env);
                Step::Tail(closure.body.clone(), self.bind(&scope, &closure.param, argument))
            }
        })
    }

    /// Evaluates both operands of `operator`, left first, and only then checks that they are integers.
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

pub(crate) struct Evaluator<'a, S> {
    pub(crate) scoping: &'a S,
}

impl<S: Scoping> BigStep for Evaluator<'_, S> {
    type Form = Form;
    type Value = Value;

    const HAS_NO_OTHER_STATE: bool = true;

    fn rule(&mut self, expr: &Expr, env: &Env<Value>, run: &mut Run) -> Conclusion<Self> {
        self.inherited(expr, env, run)
    }
}

impl<S: Scoping> Rules for Evaluator<'_, S> {
    fn scoping(&self) -> &impl Scoping {
        self.scoping
    }
}
