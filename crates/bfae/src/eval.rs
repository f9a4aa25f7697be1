//! The big-step rules, `σ, M ⊢ e ⇒ v, M′`.
//!
//! The evaluator holds the store. Each premise starts from the store that the one before it left,
//! which is how the rules thread M₁, M₂ and so on.

use plkit_diagnostics::{ErrorKind, Result};
use plkit_semantics::{BigStep, Conclusion, Notation, Run, RuntimeValue, Step, errors};
use plkit_values::{Address, Charge, Env, Scoping, Store};

use crate::{Closure, Core, CoreForm, Value};

/// What a box counts towards the memory limit. The persistent store needs about this much.
const BYTES_PER_BOX: usize = 384;

pub(crate) struct Evaluator<'a, S, M> {
    scoping: &'a S,
    pub(crate) store: M,
    /// Tells apart two stores that are too large for a judgment to show where they differ.
    writes: usize,
    boxes: Charge,
}

impl<S: Scoping, M: Store<Value>> BigStep for Evaluator<'_, S, M> {
    type Form = CoreForm;
    type Value = Value;

    fn rule(&mut self, expr: &Core, env: &Env<Value>, run: &mut Run) -> Conclusion<Self> {
        Ok(match expr.form() {
            // σ, M ⊢ n ⇒ n, M
            CoreForm::Num(number) => Step::Value(Value::Int(number.clone())),

            // σ, M ⊢ e₁ ⇒ n₁, M₁    σ, M₁ ⊢ e₂ ⇒ n₂, M₂
            CoreForm::Add(left, right) => {
                let (left, right) = self.eval_integers("+", [left, right], env, run)?;
                Step::Value(Value::Int(run.integer(&left + &right, expr.span())?))
            }
            CoreForm::Mul(left, right) => {
                let (left, right) = self.eval_integers("*", [left, right], env, run)?;
                Step::Value(Value::Int(run.integer(&left * &right, expr.span())?))
            }

            // x ∈ Domain(σ)
            CoreForm::Id(name) => Step::Value(run.lookup(name, env, expr.span())?),

            // σ, M ⊢ λx.e ⇒ ⟨λx.e, σ⟩, M
            CoreForm::Fun(param, body) => {
                let closure =
                    Closure { param: param.clone(), body: body.clone(), env: env.clone() };
                Step::Value(Value::Closure(closure.into()))
            }

            // σ, M ⊢ e₁ ⇒ ⟨λx.e₃, σ′⟩, M₁    σ, M₁ ⊢ e₂ ⇒ v₂, M₂    σ′[x ↦ v₂], M₂ ⊢ e₃ ⇒ v₃, M₃
            CoreForm::App(callee, argument) => {
                let closure = match self.eval(callee, env, run)? {
                    Value::Closure(closure) => closure,
                    other => return Err(errors::not_a_function(callee, &other)),
                };
                let argument = self.eval(argument, env, run)?;
                let scope = self.scoping.body_env(&closure.env, env);
                Step::Tail(closure.body.clone(), scope.bind(&closure.param, argument))
            }

            // σ, M ⊢ e ⇒ v, M₁    a ∉ Domain(M₁)
            CoreForm::NewBox(content) => {
                let content = self.eval(content, env, run)?;
                Step::Value(Value::Box(self.allocate(content)))
            }

            // σ, M ⊢ e ⇒ a, M₁
            CoreForm::GetBox(target) => Step::Value(self.eval_box("get", target, env, run)?.1),

            // σ, M ⊢ e₁ ⇒ a, M₁    σ, M₁ ⊢ e₂ ⇒ v, M₂
            CoreForm::SetBox(target, content) => {
                let (address, _) = self.eval_box("set", target, env, run)?;
                let content = self.eval(content, env, run)?;
                self.write(address, content.clone());
                Step::Value(content)
            }

            // σ, M ⊢ e₁ ⇒ _, M₁    σ, M₁ ⊢ e₂ ⇒ v₂, M₂
            CoreForm::Seq(first, second) => {
                self.eval(first, env, run)?;
                Step::Tail(second.clone(), env.clone())
            }
        })
    }

    fn describe_store(&self, notation: &mut Notation) -> Option<String> {
        if self.store.is_empty() {
            return Some("∅".into());
        }
        let boxes =
            notation.items(0..self.store.len(), self.store.len(), ", ", |notation, index| {
                let address = Value::Box(Address(index)).describe(notation);
                let content = self.store.get(Address(index)).map(|value| value.describe(notation));
                format!("{address} ↦ {}", content.unwrap_or_default())
            });
        Some(notation.name_object('M', (self.writes, 0), move |_| format!("[{boxes}]")))
    }
}

impl<'a, S: Scoping, M: Store<Value>> Evaluator<'a, S, M> {
    pub(crate) fn new(scoping: &'a S, store: M) -> Self {
        Self { scoping, store, writes: 0, boxes: Charge::default() }
    }

    /// Evaluates the `target` of `.member` to an address, and also gives what is there.
    fn eval_box(
        &mut self,
        member: &str,
        target: &Core,
        env: &Env<Value>,
        run: &mut Run,
    ) -> Result<(Address, Value)> {
        let value = self.eval(target, env, run)?;
        let refuse = |need| {
            errors::mismatch(
                ErrorKind::NotABox,
                &format!("`.{member}` needs {need}"),
                target,
                &value,
            )
        };
        let Value::Box(address) = value else { return Err(refuse("a box")) };
        Ok((address, self.store.get(address).ok_or_else(|| refuse("a box of this store"))?))
    }

    fn allocate(&mut self, content: Value) -> Address {
        self.writes += 1;
        self.boxes.set(self.store.len() * BYTES_PER_BOX);
        self.store.allocate(content)
    }

    fn write(&mut self, address: Address, content: Value) {
        self.writes += 1;
        self.store.set(address, content);
    }
}
