//! The big-step rules, `σ ⊢ e ⇒ v`.
//!
//! A rule with several premises is a method of its own, and it and the primitives are never inlined.
//! That keeps the frame of `rule` small, of which deep recursion needs millions.

use plkit_diagnostics::Result;
use plkit_semantics::{BigStep, Conclusion, Run, Step, errors};
use plkit_values::{Charge, Env, Scoping};

use crate::closure::define;
use crate::primitives::{self, advise_on_free};
use crate::{Core, CoreForm, List, Operation, Value};

pub(crate) struct Evaluator<'a, S> {
    pub(crate) scoping: &'a S,
}

impl<S: Scoping> BigStep for Evaluator<'_, S> {
    type Form = CoreForm;
    type Value = Value;

    fn rule(&mut self, expr: &Core, env: &Env<Value>, run: &mut Run) -> Conclusion<Self> {
        match expr.form() {
            // x ∈ Domain(σ)
            CoreForm::Id(name) => {
                let value = run.lookup(name, env, expr.span());
                value.map(Step::Value).map_err(|error| advise_on_free(error, name))
            }
            CoreForm::Int(number) => Ok(Step::Value(Value::Int(number.clone()))),
            CoreForm::Bool(truth) => Ok(Step::Value(Value::Bool(*truth))),
            CoreForm::Op(operation) => self.operation(operation, env, run),

            // σ ⊢ e₁ ⇒ true    σ ⊢ e₂ ⇒ v₂      or      σ ⊢ e₁ ⇒ false    σ ⊢ e₃ ⇒ v₃
            CoreForm::If(test, yes, no, written) => self.eval(test, env, run).and_then(|value| {
                let truth = primitives::truth(&value, test, *written)?;
                run.refine(if truth { "IfTrue" } else { "IfFalse" });
                Ok(Step::Tail(if truth { yes } else { no }.clone(), env.clone()))
            }),

            // σ ⊢ e₁ ⇒ v₁    …    σ ⊢ eᵢ ⇒ vᵢ
            CoreForm::Tuple(elements) => self
                .eval_all(elements, env, run)
                .map(|values| Step::Value(Value::Tuple(values.into_iter().collect()))),

            // σ ⊢ e ⇒ (v₁, …, vᵢ, …)
            CoreForm::Proj(tuple, index, written) => self.eval(tuple, env, run).and_then(|value| {
                primitives::project(&value, tuple, index, *written).map(Step::Value)
            }),

            CoreForm::Nil => Ok(Step::Value(Value::List(List::default()))),
            CoreForm::Cons(head, tail) => self.cons(head, tail, env, run),

            // σ ⊢ e ⇒ Nil      or      σ ⊢ e ⇒ v₁ :: v₂
            CoreForm::IsEmpty(list, written) => self.eval(list, env, run).and_then(|value| {
                let empty = primitives::is_empty(&value, list, *written)?;
                run.refine(if empty { "IsEmptyTrue" } else { "IsEmptyFalse" });
                Ok(Step::Value(Value::Bool(empty)))
            }),

            // σ ⊢ e ⇒ v₁ :: v₂
            CoreForm::Head(list) => self
                .eval(list, env, run)
                .and_then(|value| primitives::head(&value, list).map(Step::Value)),
            CoreForm::Tail(list) => self
                .eval(list, env, run)
                .and_then(|value| primitives::tail(&value, list).map(Step::Value)),

            // σ ⊢ e₁ ⇒ v₁    σ[x ↦ v₁] ⊢ e₂ ⇒ v₂
            CoreForm::Val(name, init, body) => self
                .eval(init, env, run)
                .map(|value| Step::Tail(body.clone(), env.bind(name, value))),

            // σ ⊢ λx₁ … xᵢ.e ⇒ ⟨λx₁ … xᵢ.e, σ⟩
            CoreForm::Fun(lambda) => Ok(Step::Value(Value::closure(lambda, env))),

            // σ′ = σ[x₁ ↦ ⟨…, σ′⟩, …]    σ′ ⊢ e ⇒ v
            CoreForm::Rec(functions, body) => Ok(Step::Tail(body.clone(), define(functions, env))),

            CoreForm::App(callee, arguments) => self.apply(callee, arguments, env, run),

            // σ ⊢ e ⇒ v    b = (type(v) = τ)
            CoreForm::Test(tested, ty) => self
                .eval(tested, env, run)
                .map(|value| Step::Value(Value::Bool(value.type_of() == *ty))),

            CoreForm::Extension(none) => match *none {},
        }
    }
}

impl<S: Scoping> Evaluator<'_, S> {
    /// σ ⊢ e₁ ⇒ v₁    σ ⊢ e₂ ⇒ v₂    (v₁, v₂) ∈ Domain(⊕)
    #[inline(never)]
    fn operation(
        &mut self,
        operation: &Operation,
        env: &Env<Value>,
        run: &mut Run,
    ) -> Conclusion<Self> {
        let left = self.eval(&operation.left, env, run)?;
        let right = self.eval(&operation.right, env, run)?;
        primitives::operate(operation, &left, &right, run).map(Step::Value)
    }

    /// σ ⊢ e₁ ⇒ v₁    σ ⊢ e₂ ⇒ v₂    type(v₂) = List
    #[inline(never)]
    fn cons(
        &mut self,
        head: &Core,
        tail: &Core,
        env: &Env<Value>,
        run: &mut Run,
    ) -> Conclusion<Self> {
        let first = self.eval(head, env, run)?;
        let rest = self.eval(tail, env, run)?;
        primitives::cons(first, &rest, tail).map(Step::Value)
    }

    /// σ ⊢ e ⇒ ⟨λx₁ … xᵢ.e′, σ′⟩    σ ⊢ e₁ ⇒ v₁  …  σ ⊢ eᵢ ⇒ vᵢ    σ′[x₁ ↦ v₁, …] ⊢ e′ ⇒ v
    #[inline(never)]
    fn apply(
        &mut self,
        callee: &Core,
        arguments: &[Core],
        env: &Env<Value>,
        run: &mut Run,
    ) -> Conclusion<Self> {
        let function = self.eval(callee, env, run)?;
        let arguments = self.eval_all(arguments, env, run)?;
        let Value::Function(function) = function else {
            return Err(errors::not_a_function(callee, &function));
        };
        let scope = function.0.enter(callee, arguments, env, self.scoping)?;
        Ok(Step::Tail(function.0.lambda.body.clone(), scope))
    }

    #[inline(never)]
    fn eval_all(&mut self, exprs: &[Core], env: &Env<Value>, run: &mut Run) -> Result<Vec<Value>> {
        let _waiting = Charge::new(exprs.len() * size_of::<Value>());
        let mut values = Vec::with_capacity(exprs.len());
        for expr in exprs {
            values.push(self.eval(expr, env, run)?);
        }
        Ok(values)
    }
}
