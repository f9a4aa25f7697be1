//! The rules of FIBER. Read them beside `specs/fiber.md`.
//!
//! They work on the core tree, in which `desugar.rs` has rewritten `-`, `<=`, `&&` and the other sugar.
//! The judgment `σ ⊢ e ⇒ v` says that in the environment `σ`, the expression `e` evaluates to `v`.
//!
//! - `rules.eval(e, σ, run)` is the premise `σ ⊢ e ⇒ v`. So are `rules.operand`, for a value that the
//!   rule inspects, and `rules.argument`, for one that it binds to a name. A lazy extension overrides
//!   those two, which are in `extension/rules.rs`. A value that is only stored in a tuple or a list needs neither.
//! - `Step::Value(v)` concludes with the value `v`.
//! - `Step::Tail(e, σ)` concludes with the value of one last premise, `σ ⊢ e ⇒ v`.
//! - Each of the `primitives` checks a rule's side conditions and computes its result. It also gets the
//!   expression that gave a value, and what was `written` before desugaring, for its error message.
//! - `run.refine` tells a derivation which of a form's two rules applies.

use plkit_diagnostics::Result;
use plkit_semantics::{Conclusion, Run, Step, errors};
use plkit_values::{Env, MemoryReservation};

use crate::closure::{Callable, define};
use crate::extension::Rules;
use crate::{Core, CoreForm, List, Value, primitives};

/// Applies the one rule that fits `expr`.
#[inline]
pub(crate) fn apply_rule<F: Callable, R: Rules<F>>(
    rules: &mut R,
    expr: &Core<F::Core>,
    env: &Env<Value<F>>,
    run: &mut Run,
) -> Conclusion<R> {
    let value = match expr.form() {
        // x ∈ Domain(σ)
        // ───────────── Id
        // σ ⊢ x ⇒ σ(x)
        CoreForm::Id(name) => primitives::lookup(name, env, expr.span(), run)?,

        // ───────── Int
        // σ ⊢ n ⇒ n
        CoreForm::Int(number) => Value::Int(number.clone()),

        // ───────── Bool
        // σ ⊢ b ⇒ b
        CoreForm::Bool(truth) => Value::Bool(*truth),

        // σ ⊢ e₁ ⇒ v₁    σ ⊢ e₂ ⇒ v₂    (v₁, v₂) ∈ Domain(⊕)
        // ────────────────────────────────────────────────── Add, Mul, Div, Mod, Eq, Lt
        // σ ⊢ e₁ ⊕ e₂ ⇒ v₁ ⊕ v₂
        CoreForm::Op(operation) => {
            let left = rules.operand(&operation.left, env, run)?;
            let right = rules.operand(&operation.right, env, run)?;
            primitives::operate(operation, &left, &right, run)?
        }

        // σ ⊢ e₁ ⇒ true    σ ⊢ e₂ ⇒ v₂
        // ──────────────────────────── IfTrue
        // σ ⊢ if (e₁) e₂ else e₃ ⇒ v₂
        //
        // σ ⊢ e₁ ⇒ false    σ ⊢ e₃ ⇒ v₃
        // ───────────────────────────── IfFalse
        // σ ⊢ if (e₁) e₂ else e₃ ⇒ v₃
        CoreForm::If(test, yes, no, written) => {
            let value = rules.operand(test, env, run)?;
            let is_true = primitives::truth(&value, test, *written)?;
            run.refine(if is_true { "IfTrue" } else { "IfFalse" });
            let branch = if is_true { yes } else { no };
            return Ok(Step::Tail(branch.clone(), env.clone()));
        }

        // σ ⊢ e₁ ⇒ v₁    …    σ ⊢ eᵢ ⇒ vᵢ
        // ─────────────────────────────── Tuple
        // σ ⊢ (e₁, …, eᵢ) ⇒ (v₁, …, vᵢ)
        CoreForm::Tuple(elements) => {
            let values = left_to_right(elements, |element| rules.eval(element, env, run))?;
            primitives::tuple(values)
        }

        // σ ⊢ e ⇒ (v₁, …, vᵢ, …)
        // ────────────────────── Proj
        // σ ⊢ e._i ⇒ vᵢ
        CoreForm::Proj(tuple, index, written) => {
            let value = rules.operand(tuple, env, run)?;
            primitives::project(&value, tuple, index, *written)?
        }

        // ───────────── Nil
        // σ ⊢ Nil ⇒ Nil
        CoreForm::Nil => Value::List(List::default()),

        // σ ⊢ e₁ ⇒ v₁    σ ⊢ e₂ ⇒ v₂    type(v₂) = List
        // ───────────────────────────────────────────── Cons
        // σ ⊢ e₁ :: e₂ ⇒ v₁ :: v₂
        CoreForm::Cons(head, tail) => {
            let first = rules.eval(head, env, run)?;
            let rest = rules.operand(tail, env, run)?;
            primitives::cons(first, &rest, tail)?
        }

        // σ ⊢ e ⇒ Nil
        // ──────────────────── IsEmptyTrue
        // σ ⊢ e.isEmpty ⇒ true
        //
        // σ ⊢ e ⇒ v₁ :: v₂
        // ───────────────────── IsEmptyFalse
        // σ ⊢ e.isEmpty ⇒ false
        CoreForm::IsEmpty(list, written) => {
            let value = rules.operand(list, env, run)?;
            let is_empty = primitives::is_empty(&value, list, *written)?;
            run.refine(if is_empty { "IsEmptyTrue" } else { "IsEmptyFalse" });
            Value::Bool(is_empty)
        }

        // σ ⊢ e ⇒ v₁ :: v₂
        // ──────────────── Head
        // σ ⊢ e.head ⇒ v₁
        CoreForm::Head(list) => {
            let value = rules.operand(list, env, run)?;
            primitives::head(&value, list)?
        }

        // σ ⊢ e ⇒ v₁ :: v₂
        // ──────────────── Tail
        // σ ⊢ e.tail ⇒ v₂
        CoreForm::Tail(list) => {
            let value = rules.operand(list, env, run)?;
            primitives::tail(&value, list)?
        }

        // σ ⊢ e₁ ⇒ v₁    σ[x ↦ v₁] ⊢ e₂ ⇒ v₂
        // ────────────────────────────────── Val
        // σ ⊢ val x = e₁; e₂ ⇒ v₂
        CoreForm::Val(name, init, body) => {
            let value = rules.argument(init, env, run)?;
            return Ok(Step::Tail(body.clone(), env.bind(name, value)));
        }

        // ────────────────────────────────────── Fun
        // σ ⊢ (x₁, …, xᵢ) => e ⇒ ⟨λx₁ … xᵢ.e, σ⟩
        CoreForm::Fun(lambda) => Value::closure(lambda, env),

        // σ′ = σ[f₁ ↦ ⟨λx₁ ….e₁, σ′⟩, …]    σ′ ⊢ e ⇒ v
        // ──────────────────────────────────────────── Rec
        // σ ⊢ def f₁(x₁, …) = e₁; … e ⇒ v
        CoreForm::Rec(functions, body) => {
            let body_env = define(functions, env);
            return Ok(Step::Tail(body.clone(), body_env));
        }

        // σ ⊢ e ⇒ ⟨λx₁ … xᵢ.e′, σ′⟩    σ ⊢ e₁ ⇒ v₁  …  σ ⊢ eᵢ ⇒ vᵢ    σ′[x₁ ↦ v₁, …] ⊢ e′ ⇒ v
        // ─────────────────────────────────────────────────────────────────────────────────── App
        // σ ⊢ e(e₁, …, eᵢ) ⇒ v
        CoreForm::App(callee, arguments) => {
            let function = rules.operand(callee, env, run)?;
            let arguments =
                left_to_right(arguments, |argument| rules.argument(argument, env, run))?;
            let Some(closure) = function.as_closure() else {
                return Err(errors::not_a_function(callee, &function));
            };
            // This checks the number of arguments, binds them, and concludes with the body.
            return closure.apply(callee, arguments, env, rules.scoping(), run);
        }

        // σ ⊢ e ⇒ v    b = (type(v) = τ)
        // ────────────────────────────── Test
        // σ ⊢ e.isInstanceOf[τ] ⇒ b
        CoreForm::Test(tested, ty) => {
            let value = rules.operand(tested, env, run)?;
            Value::Bool(value.has_type(*ty))
        }

        // A form that an extension has added has no rule here.
        CoreForm::Extension(_) => return Err(errors::no_rule(expr)),
    };
    Ok(Step::Value(value))
}

/// The values of `exprs`, from left to right. It is not inlined, which keeps the stack frame of
/// `apply_rule` small.
#[inline(never)]
fn left_to_right<E, V>(exprs: &[E], mut eval: impl FnMut(&E) -> Result<V>) -> Result<Vec<V>> {
    let _waiting = MemoryReservation::new(exprs.len() * size_of::<V>());
    let mut values = Vec::with_capacity(exprs.len());
    for expr in exprs {
        values.push(eval(expr)?);
    }
    Ok(values)
}
