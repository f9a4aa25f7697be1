//! The big-step rules, `σ ⊢ e ⇒ v`.

use plkit_semantics::{BigStep, Conclusion, Run, Step, errors};
use plkit_values::{Env, Scoping};

use crate::{Closure, Expr, Form, Value};

pub(crate) struct Evaluator<'a, S> {
    pub(crate) scoping: &'a S,
}

impl<S: Scoping> BigStep for Evaluator<'_, S> {
    type Form = Form;
    type Value = Value;

    fn rule(&mut self, expr: &Expr, env: &Env<Value>, run: &mut Run) -> Conclusion<Self> {
        Ok(match expr.form() {
            // σ ⊢ n ⇒ n
            Form::Num(number) => Step::Value(Value::Int(number.clone())),

            // σ ⊢ e₁ ⇒ n₁    σ ⊢ e₂ ⇒ n₂
            Form::Add(left, right) => {
                let (left, right) = self.eval_integers("+", [left, right], env, run)?;
                Step::Value(Value::Int(run.integer(&left + &right, expr.span())?))
            }
            Form::Mul(left, right) => {
                let (left, right) = self.eval_integers("*", [left, right], env, run)?;
                Step::Value(Value::Int(run.integer(&left * &right, expr.span())?))
            }

            // σ ⊢ e₁ ⇒ v₁    σ[x ↦ v₁] ⊢ e₂ ⇒ v₂
            Form::Val(name, init, body) => {
                Step::Tail(body.clone(), env.bind(name, self.eval(init, env, run)?))
            }

            // x ∈ Domain(σ)
            Form::Id(name) => Step::Value(run.lookup(name, env, expr.span())?),

            // σ ⊢ λx.e ⇒ ⟨λx.e, σ⟩
            Form::Fun(param, body) => {
                let closure =
                    Closure { param: param.clone(), body: body.clone(), env: env.clone() };
                Step::Value(Value::Closure(closure.into()))
            }

            // σ ⊢ e₀ ⇒ ⟨λx.e₂, σ′⟩    σ ⊢ e₁ ⇒ v₁    σ′[x ↦ v₁] ⊢ e₂ ⇒ v₂
            Form::App(callee, argument) => {
                let closure = match self.eval(callee, env, run)? {
                    Value::Closure(closure) => closure,
                    other => return Err(errors::not_a_function(callee, &other)),
                };
                let argument = self.eval(argument, env, run)?;
                let scope = self.scoping.body_env(&closure.env, env);
                Step::Tail(closure.body.clone(), scope.bind(&closure.param, argument))
            }

            Form::Extension(none) => match *none {},
        })
    }
}
