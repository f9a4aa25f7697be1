//! The big-step rules, `σ ⊢ e ⇒ v`.

use plkit_diagnostics::Result;
use plkit_semantics::{BigStep, Conclusion, Run, Step, errors};
use plkit_values::{Charge, Env, Scoping, Static};

use crate::closure::{Callable, define};
use crate::{Core, CoreForm, Function, List, Value, primitives};

/// FIBER's rules, for it and for any extension whose functions are `F`. The other methods are the
/// points at which languages differ; each does by default what FIBER does.
pub trait Rules<F: Callable>: BigStep<Form = CoreForm<F::Core>, Value = Value<F>> {
    /// Applies the one rule of FIBER that fits `expr`.
    #[inline]
    fn inherited(
        &mut self,
        expr: &Core<F::Core>,
        env: &Env<Value<F>>,
        run: &mut Run,
    ) -> Conclusion<Self> {
        Ok(Step::Value(match expr.form() {
            // x ∈ Domain(σ)
            CoreForm::Id(name) => primitives::lookup(name, env, expr.span(), run)?,

            // σ ⊢ n ⇒ n      σ ⊢ b ⇒ b      σ ⊢ Nil ⇒ Nil
            CoreForm::Int(number) => Value::Int(number.clone()),
            CoreForm::Bool(truth) => Value::Bool(*truth),
            CoreForm::Nil => Value::List(List::default()),

            // σ ⊢ e₁ ⇒ v₁    σ ⊢ e₂ ⇒ v₂    (v₁, v₂) ∈ Domain(⊕)
            CoreForm::Op(operation) => {
                let left = self.operand(&operation.left, env, run)?;
                let right = self.operand(&operation.right, env, run)?;
                primitives::operate(operation, &left, &right, run)?
            }

            // σ ⊢ e₁ ⇒ true    σ ⊢ e₂ ⇒ v₂      or      σ ⊢ e₁ ⇒ false    σ ⊢ e₃ ⇒ v₃
            CoreForm::If(test, yes, no, written) => {
                let truth = primitives::truth(&self.operand(test, env, run)?, test, *written)?;
                run.refine(if truth { "IfTrue" } else { "IfFalse" });
                return Ok(Step::Tail(if truth { yes } else { no }.clone(), env.clone()));
            }

            // σ ⊢ e₁ ⇒ v₁    …    σ ⊢ eᵢ ⇒ vᵢ
            CoreForm::Tuple(elements) => {
                primitives::tuple(each(elements, |element| self.eval(element, env, run))?)
            }

            // σ ⊢ e ⇒ (v₁, …, vᵢ, …)
            CoreForm::Proj(tuple, index, written) => {
                primitives::project(&self.operand(tuple, env, run)?, tuple, index, *written)?
            }

            // σ ⊢ e₁ ⇒ v₁    σ ⊢ e₂ ⇒ v₂    type(v₂) = List
            CoreForm::Cons(head, tail) => {
                primitives::cons(self.eval(head, env, run)?, &self.operand(tail, env, run)?, tail)?
            }

            // σ ⊢ e ⇒ Nil      or      σ ⊢ e ⇒ v₁ :: v₂
            CoreForm::IsEmpty(list, written) => {
                let empty = primitives::is_empty(&self.operand(list, env, run)?, list, *written)?;
                run.refine(if empty { "IsEmptyTrue" } else { "IsEmptyFalse" });
                Value::Bool(empty)
            }

            // σ ⊢ e ⇒ v₁ :: v₂
            CoreForm::Head(list) => primitives::head(&self.operand(list, env, run)?, list)?,
            CoreForm::Tail(list) => primitives::tail(&self.operand(list, env, run)?, list)?,

            // σ ⊢ e₁ ⇒ v₁    σ[x ↦ v₁] ⊢ e₂ ⇒ v₂
            CoreForm::Val(name, init, body) => {
                return Ok(Step::Tail(
                    body.clone(),
                    env.bind(name, self.argument(init, env, run)?),
                ));
            }

            // σ ⊢ λx₁ … xᵢ.e ⇒ ⟨λx₁ … xᵢ.e, σ⟩
            CoreForm::Fun(lambda) => Value::closure(lambda, env),

            // σ′ = σ[x₁ ↦ ⟨…, σ′⟩, …]    σ′ ⊢ e ⇒ v
            CoreForm::Rec(functions, body) => {
                return Ok(Step::Tail(body.clone(), define(functions, env)));
            }

            // σ ⊢ e ⇒ ⟨λx₁ … xᵢ.e′, σ′⟩    σ ⊢ e₁ ⇒ v₁  …  σ ⊢ eᵢ ⇒ vᵢ    σ′[x₁ ↦ v₁, …] ⊢ e′ ⇒ v
            CoreForm::App(callee, arguments) => {
                let function = self.operand(callee, env, run)?;
                let arguments = each(arguments, |argument| self.argument(argument, env, run))?;
                let closure = function
                    .as_closure()
                    .ok_or_else(|| errors::not_a_function(callee, &function))?;
                return closure.apply(callee, arguments, env, self.scoping(), run);
            }

            // σ ⊢ e ⇒ v    b = (type(v) = τ)
            CoreForm::Test(tested, ty) => {
                Value::Bool(self.operand(tested, env, run)?.has_type(*ty))
            }

            CoreForm::Extension(_) => return Err(errors::no_rule(expr)),
        }))
    }

    /// The value of something that is about to be used, such as an operand, a test or a callee.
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

pub(crate) struct Evaluator<'a, S> {
    pub(crate) scoping: &'a S,
}

impl<S: Scoping> BigStep for Evaluator<'_, S> {
    type Form = CoreForm;
    type Value = Value;

    const HAS_NO_OTHER_STATE: bool = true;

    fn rule(&mut self, expr: &Core, env: &Env<Value>, run: &mut Run) -> Conclusion<Self> {
        self.inherited(expr, env, run)
    }
}

impl<S: Scoping> Rules<Function> for Evaluator<'_, S> {
    fn scoping(&self) -> &impl Scoping {
        self.scoping
    }
}

/// The values of `exprs`, from left to right. Like the primitives, it stays out of a rule's frame.
#[inline(never)]
fn each<E, V>(exprs: &[E], mut eval: impl FnMut(&E) -> Result<V>) -> Result<Vec<V>> {
    let _waiting = Charge::new(exprs.len() * size_of::<V>());
    let mut values = Vec::with_capacity(exprs.len());
    for expr in exprs {
        values.push(eval(expr)?);
    }
    Ok(values)
}
