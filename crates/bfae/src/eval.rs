//! The big-step rules that BFAE adds to FVAE's, `σ, M ⊢ e ⇒ v, M′`.
//!
//! The evaluator holds the store. Each premise starts from the store that the one before it left,
//! which is how the rules thread M₁, M₂ and so on.

use plkit_diagnostics::{Diagnostic, ErrorKind, Result};
use plkit_fvae::extension::Rules;
use plkit_semantics::{BigStep, Conclusion, Formula, Notation, Run, Step, errors};
use plkit_values::{Address, Env, Memory, Name, Scoping, Store};

use crate::{Core, CoreForm, Value};

pub(crate) struct Evaluator<'a, S, M> {
    pub(crate) scoping: &'a S,
    pub(crate) memory: &'a mut Memory<Value, M>,
}

impl<S: Scoping, M: Store<Value>> BigStep for Evaluator<'_, S, M> {
    type Form = CoreForm;
    type Value = Value;

    // A judgment depends only on its environment, its store and its expression.
    const HAS_NO_OTHER_STATE: bool = true;

    fn rule(&mut self, expr: &Core, env: &Env<Value>, run: &mut Run) -> Conclusion<Self> {
        Ok(match expr.form() {
            // σ, M ⊢ e ⇒ v, M₁    a ∉ Domain(M₁)
            // ────────────────────────────────── NewBox
            // σ, M ⊢ Box(e) ⇒ a, M₁[a ↦ v]
            CoreForm::NewBox(content) => {
                let content = self.eval(content, env, run)?;
                Step::Value(Value::Box(self.allocate(content, run)))
            }

            // σ, M ⊢ e ⇒ a, M₁
            // ──────────────────────── GetBox
            // σ, M ⊢ e.get ⇒ M₁(a), M₁
            CoreForm::GetBox(target) => {
                let address = self.eval_box("get", target, env, run)?;
                Step::Value(self.content(address).ok_or_else(|| no_such_box("get", target))?)
            }

            // σ, M ⊢ e₁ ⇒ a, M₁    σ, M₁ ⊢ e₂ ⇒ v, M₂
            // ─────────────────────────────────────── SetBox
            // σ, M ⊢ e₁.set(e₂) ⇒ v, M₂[a ↦ v]
            CoreForm::SetBox(target, content) => {
                let address = self.eval_box("set", target, env, run)?;
                let content = self.eval(content, env, run)?;
                self.memory.set(address, content.clone());
                Step::Value(content)
            }

            // σ, M ⊢ e₁ ⇒ _, M₁    σ, M₁ ⊢ e₂ ⇒ v₂, M₂
            // ──────────────────────────────────────── Seq
            // σ, M ⊢ e₁; e₂ ⇒ v₂, M₂
            CoreForm::Seq(first, second) => {
                self.eval(first, env, run)?;
                Step::Tail(second.clone(), env.clone())
            }

            _ => return self.inherited(expr, env, run),
        })
    }

    fn depict_store(&self, notation: &mut Notation) -> Option<Formula> {
        Some(notation.memory(self.memory))
    }
}

/// `bind` and `read` are not part of the specification, and matter only in the library. There a closure
/// from one run can be passed to another run, which has a store of its own. A box that the closure has
/// captured then reads as `Address::FOREIGN`, and not as whatever the new store has at that address.
impl<S: Scoping, M: Store<Value>> Rules for Evaluator<'_, S, M> {
    fn bind(&mut self, env: &Env<Value>, name: &Name, passed: Value) -> Env<Value> {
        match passed {
            Value::Box(address) => self.memory.bind(env, name, passed, address),
            _ => env.bind(name, passed),
        }
    }

    fn read(&mut self, env: &Env<Value>, name: &Name, bound: Value) -> Value {
        match bound {
            Value::Box(address) if !self.memory.owns(env, name, address) => {
                Value::Box(Address::FOREIGN)
            }
            _ => bound,
        }
    }

    fn scoping(&self) -> &impl Scoping {
        self.scoping
    }
}

impl<S: Scoping, M: Store<Value>> Evaluator<'_, S, M> {
    #[inline(never)]
    fn allocate(&mut self, content: Value, run: &mut Run) -> Address {
        let address = self.memory.allocate(content);
        run.condition(&|notation| {
            let before = notation.memory_without(self.memory, address);
            Formula::row([Formula::Address(address.0), " ∉ Domain(".into(), before, ")".into()])
        });
        address
    }

    /// Evaluates the `target` of `.member` to an address.
    fn eval_box(
        &mut self,
        member: &str,
        target: &Core,
        env: &Env<Value>,
        run: &mut Run,
    ) -> Result<Address> {
        match self.eval(target, env, run)? {
            Value::Box(address) if self.memory.is_usable(address) => Ok(address),
            Value::Box(_) => Err(no_such_box(member, target)),
            other => Err(not_a_box(member, "a box", target, &other)),
        }
    }

    fn content(&self, address: Address) -> Option<Value> {
        Some(match self.memory.get(address)? {
            Value::Box(inner) if !self.memory.owns_content(address, inner) => {
                Value::Box(Address::FOREIGN)
            }
            content => content,
        })
    }
}

fn no_such_box(member: &str, target: &Core) -> Diagnostic {
    not_a_box(member, "a box of this store", target, &Value::Box(Address::FOREIGN))
        .with_label("this box was made with another store, or has been freed")
}

#[cold]
fn not_a_box(member: &str, need: &str, target: &Core, value: &Value) -> Diagnostic {
    errors::mismatch(ErrorKind::NotABox, &format!("`.{member}` needs {need}"), target, value)
}
