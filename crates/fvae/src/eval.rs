//! The seven rules of FVAE. Read them beside `specs/fvae.md`.
//!
//! The judgment `σ ⊢ e ⇒ v` says that in the environment `σ`, the expression `e` evaluates to `v`.
//! In the code, `σ` is `env` and `e` is `expr`. These stand in for the notation:
//!
//! - `rules.operand(e, σ, run)` and `rules.argument(e, σ, run)` are the premise `σ ⊢ e ⇒ v`. In FVAE
//!   they do the same. They are two methods so that a lazy language can delay its arguments.
//! - `rules.integers` is two such premises, whose values must be integers.
//! - `rules.bind(σ, x, v)` is `σ[x ↦ v]`.
//! - `Step::Value(v)` concludes with the value `v`.
//! - `Step::Tail(e, σ)` concludes with the value of one last premise, `σ ⊢ e ⇒ v`.
//!
//! `Inherited` is the seven forms of FVAE, which its extensions inherit. `run` records a derivation
//! if one is wanted, and keeps the limits: `run.integer` checks that a number is not too large. The
//! methods of `rules` are in `extension/rules.rs`.

use plkit_semantics::{Conclusion, Run, Step, errors};
use plkit_syntax::Node;
use plkit_values::{Env, Scoping};

use crate::Closure;
use crate::extension::Rules;
use crate::tree::{Forms, Inherited};
use crate::value::Values;

/// Applies the one rule that fits `expr`.
#[inline]
pub(crate) fn apply_rule<R: Rules>(
    rules: &mut R,
    expr: &Node<R::Form>,
    env: &Env<R::Value>,
    run: &mut Run,
) -> Conclusion<R> {
    // A form that an extension has added, such as BFAE's `Box(e)`, has no rule here.
    let Some(form) = expr.form().inherited() else {
        return Err(errors::no_rule(expr));
    };

    match form {
        // ───────── Num
        // σ ⊢ n ⇒ n
        Inherited::Num(number) => Ok(Step::Value(number.clone().into())),

        // σ ⊢ e₁ ⇒ n₁    σ ⊢ e₂ ⇒ n₂
        // ────────────────────────── Add
        // σ ⊢ e₁ + e₂ ⇒ n₁ + n₂
        Inherited::Add(left, right) => {
            let (left, right) = rules.integers("+", [left, right], env, run)?;
            let sum = run.integer(left + right, expr.span())?;
            Ok(Step::Value(sum.into()))
        }

        // σ ⊢ e₁ ⇒ n₁    σ ⊢ e₂ ⇒ n₂
        // ────────────────────────── Mul
        // σ ⊢ e₁ * e₂ ⇒ n₁ × n₂
        Inherited::Mul(left, right) => {
            let (left, right) = rules.integers("*", [left, right], env, run)?;
            let product = run.integer(left * right, expr.span())?;
            Ok(Step::Value(product.into()))
        }

        // σ ⊢ e₁ ⇒ v₁    σ[x ↦ v₁] ⊢ e₂ ⇒ v₂
        // ────────────────────────────────── Val
        // σ ⊢ val x = e₁; e₂ ⇒ v₂
        Inherited::Val(name, init, body) => {
            let value = rules.argument(init, env, run)?;
            let body_env = rules.bind(env, name, value);
            Ok(Step::Tail(body.clone(), body_env))
        }

        // x ∈ Domain(σ)
        // ───────────── Id
        // σ ⊢ x ⇒ σ(x)
        Inherited::Id(name) => {
            // In FVAE, `read` gives σ(x) as it is. A language with mutable variables reads its store.
            let read = |bound| rules.read(env, name, bound);
            let value = run.lookup_with(name, env, expr.span(), read)?;
            Ok(Step::Value(value))
        }

        // ────────────────────── Fun
        // σ ⊢ x => e ⇒ ⟨λx.e, σ⟩
        Inherited::Fun(param, body) => {
            let closure = Closure { param: param.clone(), body: body.clone(), env: env.clone() };
            Ok(Step::Value(Values::from_closure(closure)))
        }

        // σ ⊢ e₀ ⇒ ⟨λx.e₂, σ′⟩    σ ⊢ e₁ ⇒ v₁    σ′[x ↦ v₁] ⊢ e₂ ⇒ v₂
        // ─────────────────────────────────────────────────────────── App
        // σ ⊢ e₀(e₁) ⇒ v₂
        Inherited::App(callee, argument) => {
            let function = rules.operand(callee, env, run)?;
            let Some(closure) = function.as_closure() else {
                return Err(errors::not_a_function(callee, &function));
            };
            let argument = rules.argument(argument, env, run)?;
            // Static scoping chooses the closure's σ′ here, and dynamic scoping the caller's σ.
            let outer_env = rules.scoping().body_env(&closure.env, env);
            let body_env = rules.bind(&outer_env, &closure.param, argument);
            run.count_call();
            Ok(Step::Tail(closure.body.clone(), body_env))
        }
    }
}
