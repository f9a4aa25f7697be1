//! The big-step rules, `σ, M ⊢ e ⇒ v, M′`.
//!
//! The evaluator holds the store. Each premise starts from the store that the one before it left,
//! which is how the rules thread M₁, M₂ and so on.

use plkit_diagnostics::{ErrorKind, Result};
use plkit_semantics::{BigStep, Conclusion, Notation, Run, RuntimeValue, Step, errors};
use plkit_values::{Address, Env, Memory, Scoping, Store};

use crate::{Closure, Core, CoreForm, Value};

/// What a box of another store turns into, so that it can never be taken for one of this store.
pub(crate) const FOREIGN: Address = Address(usize::MAX);

pub(crate) struct Evaluator<'a, S, M> {
    pub(crate) scoping: &'a S,
    pub(crate) memory: Memory<Value, M>,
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
            CoreForm::Id(name) => Step::Value(match run.lookup(name, env, expr.span())? {
                Value::Box(address) if !self.memory.owns(env, name, address) => Value::Box(FOREIGN),
                value => value,
            }),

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
                let scope = match argument {
                    Value::Box(address) => {
                        self.memory.bind(&scope, &closure.param, argument, address)
                    }
                    _ => scope.bind(&closure.param, argument),
                };
                Step::Tail(closure.body.clone(), scope)
            }

            // σ, M ⊢ e ⇒ v, M₁    a ∉ Domain(M₁)
            CoreForm::NewBox(content) => {
                let content = self.eval(content, env, run)?;
                Step::Value(Value::Box(self.memory.allocate(content)))
            }

            // σ, M ⊢ e ⇒ a, M₁
            CoreForm::GetBox(target) => {
                Step::Value(match self.eval_box("get", target, env, run)? {
                    (holder, Value::Box(inner)) if !self.memory.owns_content(holder, inner) => {
                        Value::Box(FOREIGN)
                    }
                    (_, content) => content,
                })
            }

            // σ, M ⊢ e₁ ⇒ a, M₁    σ, M₁ ⊢ e₂ ⇒ v, M₂
            CoreForm::SetBox(target, content) => {
                let (address, _) = self.eval_box("set", target, env, run)?;
                let content = self.eval(content, env, run)?;
                self.memory.set(address, content.clone());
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
        if self.memory.store().is_empty() {
            return Some("∅".into());
        }
        let boxes = notation.items(
            0..self.memory.store().len(),
            self.memory.store().len(),
            ", ",
            |notation, index| {
                let address = Value::Box(Address(index)).describe(notation);
                let content =
                    self.memory.store().get(Address(index)).map(|value| value.describe(notation));
                format!("{address} ↦ {}", content.unwrap_or_default())
            },
        );
        Some(notation.name_object('M', (self.memory.version(), 0), move |_| format!("[{boxes}]")))
    }
}

impl<S: Scoping, M: Store<Value>> Evaluator<'_, S, M> {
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
        let content =
            Some(address).filter(|it| *it != FOREIGN).and_then(|it| self.memory.store().get(it));
        Ok((address, content.ok_or_else(|| refuse("a box of this store"))?))
    }
}
