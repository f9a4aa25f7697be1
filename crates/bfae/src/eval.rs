//! The big-step rules that BFAE adds to FVAE's, `σ, M ⊢ e ⇒ v, M′`.
//!
//! The evaluator holds the store, as `rules.memory()`. Each premise starts from the store that the one
//! before it left, which is how the rules thread M₁, M₂ and so on.

use plkit_diagnostics::{Diagnostic, ErrorKind, Result};
use plkit_semantics::{Conclusion, Run, RuntimeValue, Step, errors};
use plkit_syntax::{Includes, Node, Tree};
use plkit_values::{Address, Env};

use crate::extension::{BoxForm, BoxRules, BoxValues};

/// Applies the one rule that fits `expr`.
#[inline]
pub(crate) fn apply_rule<R: BoxRules>(
    rules: &mut R,
    expr: &Node<R::Form>,
    env: &Env<R::Value>,
    run: &mut Run,
) -> Conclusion<R> {
    let Some(form) = expr.project() else {
        return rules.inherited(expr, env, run);
    };

    match form {
        // σ, M ⊢ e ⇒ v, M₁    a ∉ Domain(M₁)
        // ────────────────────────────────── NewBox
        // σ, M ⊢ Box(e) ⇒ a, M₁[a ↦ v]
        BoxForm::NewBox(content) => {
            let content = rules.eval(&content, env, run)?;
            let address = allocate(rules, content, run);
            Ok(Step::Value(R::Value::from_box(address)))
        }

        // σ, M ⊢ e ⇒ a, M₁
        // ──────────────────────── GetBox
        // σ, M ⊢ e.get ⇒ M₁(a), M₁
        BoxForm::GetBox(target) => {
            let address = eval_box(rules, "get", &target, env, run)?;
            let content =
                read_box(rules, address).ok_or_else(|| no_such_box::<R>("get", &target))?;
            Ok(Step::Value(content))
        }

        // σ, M ⊢ e₁ ⇒ a, M₁    σ, M₁ ⊢ e₂ ⇒ v, M₂
        // ─────────────────────────────────────── SetBox
        // σ, M ⊢ e₁.set(e₂) ⇒ v, M₂[a ↦ v]
        BoxForm::SetBox(target, content) => {
            let address = eval_box(rules, "set", &target, env, run)?;
            let content = rules.eval(&content, env, run)?;
            rules.memory().set(address, content.clone());
            Ok(Step::Value(content))
        }

        // σ, M ⊢ e₁ ⇒ _, M₁    σ, M₁ ⊢ e₂ ⇒ v₂, M₂
        // ──────────────────────────────────────── Seq
        // σ, M ⊢ e₁; e₂ ⇒ v₂, M₂
        BoxForm::Seq(first, second) => {
            rules.eval(&first, env, run)?;
            Ok(Step::Tail(second, env.clone()))
        }
    }
}

#[inline(never)]
fn allocate<R: BoxRules>(rules: &mut R, content: R::Value, run: &mut Run) -> Address {
    let memory = rules.memory();
    let address = memory.allocate(content);
    run.condition(&|notation| notation.new_address(memory, address));
    address
}

/// Evaluates the `target` of `.member` to an address.
fn eval_box<R: BoxRules>(
    rules: &mut R,
    member: &str,
    target: &Node<R::Form>,
    env: &Env<R::Value>,
    run: &mut Run,
) -> Result<Address> {
    let value = rules.operand(target, env, run)?;
    match value.as_box() {
        Some(address) if rules.memory().is_usable(address) => Ok(address),
        Some(_) => Err(no_such_box::<R>(member, target)),
        None => Err(not_a_box(member, "a box", target, &value)),
    }
}

/// `M(a)`. If that is a box of another run's store, it has no address in this one.
fn read_box<R: BoxRules>(rules: &mut R, address: Address) -> Option<R::Value> {
    let memory = rules.memory();
    let content = memory.get(address)?;
    match content.as_box() {
        Some(inner) if !memory.owns_content(address, inner) => {
            Some(R::Value::from_box(Address::FOREIGN))
        }
        _ => Some(content),
    }
}

fn no_such_box<R: BoxRules>(member: &str, target: &Node<R::Form>) -> Diagnostic {
    not_a_box(member, "a box of this store", target, &R::Value::from_box(Address::FOREIGN))
        .with_label("this box was made with another store, or has been freed")
}

#[cold]
fn not_a_box(
    member: &str,
    need: &str,
    target: &Node<impl Tree>,
    value: &impl RuntimeValue,
) -> Diagnostic {
    errors::mismatch(ErrorKind::NotABox, &format!("`.{member}` needs {need}"), target, value)
}
