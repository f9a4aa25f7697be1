//! The big-step rules, `σ ⊢ e ⇒ v`.

use plkit_diagnostics::Result;
use plkit_semantics::{BigStep, Run, Step, errors};
use plkit_values::{Charge, Env, Scoping};

use crate::closure::define;
use crate::primitives::{self, advise_on_free};
use crate::{Core, CoreForm, List, Value};

pub(crate) struct Evaluator<'a, S> {
    pub(crate) scoping: &'a S,
}

impl<S: Scoping> BigStep for Evaluator<'_, S> {
    type Form = CoreForm;
    type Value = Value;

    fn rule(
        &mut self,
        expr: &Core,
        env: &Env<Value>,
        run: &mut Run,
    ) -> Result<Step<CoreForm, Value>> {
        let value = match expr.form() {
            // x ∈ Domain(σ)
            CoreForm::Id(name) => {
                run.lookup(name, env, expr.span()).map_err(|error| advise_on_free(error, name))
            }
            CoreForm::Int(number) => Ok(Value::Int(number.clone())),
            CoreForm::Bool(truth) => Ok(Value::Bool(*truth)),

            // σ ⊢ e₁ ⇒ v₁    σ ⊢ e₂ ⇒ v₂    (v₁, v₂) ∈ Domain(⊕)
            CoreForm::Op(operation) => {
                let left = self.eval(&operation.left, env, run)?;
                let right = self.eval(&operation.right, env, run)?;
                primitives::operate(operation, &left, &right, run)
            }

            // σ ⊢ e₁ ⇒ true    σ ⊢ e₂ ⇒ v₂      or      σ ⊢ e₁ ⇒ false    σ ⊢ e₃ ⇒ v₃
            CoreForm::If(test, yes, no, written) => {
                let truth = primitives::truth(&self.eval(test, env, run)?, test, *written)?;
                run.refine(if truth { "IfTrue" } else { "IfFalse" });
                return Ok(Step::Tail(if truth { yes } else { no }.clone(), env.clone()));
            }

            // σ ⊢ e₁ ⇒ v₁    …    σ ⊢ eᵢ ⇒ vᵢ
            CoreForm::Tuple(elements) => {
                self.eval_all(elements, env, run).map(|it| Value::Tuple(it.into_iter().collect()))
            }

            // σ ⊢ e ⇒ (v₁, …, vᵢ, …)
            CoreForm::Proj(tuple, index, written) => {
                primitives::project(&self.eval(tuple, env, run)?, tuple, index, *written)
            }

            CoreForm::Nil => Ok(Value::List(List::default())),

            // σ ⊢ e₁ ⇒ v₁    σ ⊢ e₂ ⇒ v₂    type(v₂) = List
            CoreForm::Cons(head, tail) => {
                primitives::cons(self.eval(head, env, run)?, &self.eval(tail, env, run)?, tail)
            }

            // σ ⊢ e ⇒ Nil      or      σ ⊢ e ⇒ v₁ :: v₂
            CoreForm::IsEmpty(list, written) => {
                let empty = primitives::is_empty(&self.eval(list, env, run)?, list, *written)?;
                run.refine(if empty { "IsEmptyTrue" } else { "IsEmptyFalse" });
                Ok(Value::Bool(empty))
            }

            // σ ⊢ e ⇒ v₁ :: v₂
            CoreForm::Head(list) => primitives::head(&self.eval(list, env, run)?, list),
            CoreForm::Tail(list) => primitives::tail(&self.eval(list, env, run)?, list),

            // σ ⊢ e₁ ⇒ v₁    σ[x ↦ v₁] ⊢ e₂ ⇒ v₂
            CoreForm::Val(name, init, body) => {
                return Ok(Step::Tail(body.clone(), env.bind(name, self.eval(init, env, run)?)));
            }

            // σ ⊢ λx₁ … xᵢ.e ⇒ ⟨λx₁ … xᵢ.e, σ⟩
            CoreForm::Fun(lambda) => Ok(Value::closure(lambda, env)),

            // σ′ = σ[x₁ ↦ ⟨…, σ′⟩, …]    σ′ ⊢ e ⇒ v
            CoreForm::Rec(functions, body) => {
                return Ok(Step::Tail(body.clone(), define(functions, env)));
            }

            CoreForm::App(callee, arguments) => return self.apply(callee, arguments, env, run),

            // σ ⊢ e ⇒ v    b = (type(v) = τ)
            CoreForm::Test(tested, ty) => {
                self.eval(tested, env, run).map(|value| Value::Bool(value.type_of() == *ty))
            }

            CoreForm::Extension(none) => match *none {},
        };
        value.map(Step::Value)
    }
}

impl<S: Scoping> Evaluator<'_, S> {
    /// σ ⊢ e ⇒ ⟨λx₁ … xᵢ.e′, σ′⟩    σ ⊢ e₁ ⇒ v₁  …  σ ⊢ eᵢ ⇒ vᵢ    σ′[x₁ ↦ v₁, …] ⊢ e′ ⇒ v
    fn apply(
        &mut self,
        callee: &Core,
        arguments: &[Core],
        env: &Env<Value>,
        run: &mut Run,
    ) -> Result<Step<CoreForm, Value>> {
        let function = self.eval(callee, env, run)?;
        let arguments = self.eval_all(arguments, env, run)?;
        let Value::Function(function) = function else {
            return Err(errors::not_a_function(callee, &function));
        };
        let scope = function.0.enter(callee, arguments, env, self.scoping)?;
        Ok(Step::Tail(function.0.lambda.body.clone(), scope))
    }

    fn eval_all(&mut self, exprs: &[Core], env: &Env<Value>, run: &mut Run) -> Result<Vec<Value>> {
        let _waiting = Charge::new(exprs.len() * size_of::<Value>());
        let mut values = Vec::with_capacity(exprs.len());
        for expr in exprs {
            values.push(self.eval(expr, env, run)?);
        }
        Ok(values)
    }
}
