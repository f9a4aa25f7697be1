//! MFAE: FVAE with mutable variables in the place of `val`. Read it beside `specs/mfae.md`.
//!
//! The judgment is `σ, M ⊢ e ⇒ v, M′`. The environment `σ` maps names to addresses, and the store `M`
//! maps addresses to values. The evaluator holds the store, so each premise starts from the store that
//! the one before it left.

mod generator;
mod syntax;

use plkit::check::Generator;
use plkit::diagnostics::Result;
use plkit::fvae::Closure;
use plkit::fvae::extension::{Rules, impl_value};
use plkit::semantics::{BigStep, Conclusion, Formula, Notation, ReplState, Step, View, errors};
use plkit::syntax::Lexicon;
use plkit::syntax::grammar::{Grammar, Rule};
use plkit::values::{Address, Memory, Shared};
use plkit::{Env, Int, Interactive, Language, Name, Registration, Run, Span, Strategy};

use self::syntax::{Expr, Form, Own, desugar};

pub(crate) fn registration() -> Registration {
    Registration::interactive("mfae", |chosen| Mfae { is_by_reference: chosen.has("by-reference") })
        .with_title("MFAE")
        .with_strategy(Strategy::new("passing", &["by-value", "by-reference"]))
        .with_generator(Generator::of::<Mfae>())
}

#[derive(Clone)]
enum Value {
    Int(Int),
    Closure(Shared<Closure<Form, Value>>),
    /// What an environment holds. No expression gives one.
    Address(Address),
}

impl_value!(Value<Form>: Address);

struct Evaluator<'a> {
    is_by_reference: bool,
    memory: &'a mut Memory<Value>,
}

impl Rules for Evaluator<'_> {}

impl BigStep for Evaluator<'_> {
    type Form = Form;
    type Value = Value;

    const HAS_NO_OTHER_STATE: bool = true;

    fn rule(&mut self, expr: &Expr, env: &Env<Value>, run: &mut Run) -> Conclusion<Self> {
        match expr.form() {
            // σ, M ⊢ e₁ ⇒ v₁, M₁    a ∉ Domain(M₁)    σ[x ↦ a], M₁[a ↦ v₁] ⊢ e₂ ⇒ v₂, M₂
            // ────────────────────────────────────────────────────────────────────────── Var
            // σ, M ⊢ var x = e₁; e₂ ⇒ v₂, M₂
            Form::Extension(Own::Var(name, init, body)) => {
                let value = self.eval(init, env, run)?;
                let address = self.allocate(value, run);
                Ok(Step::Tail(body.clone(), env.bind(name, Value::Address(address))))
            }

            // x ∈ Domain(σ)
            // ───────────────────── Id
            // σ, M ⊢ x ⇒ M(σ(x)), M
            Form::Id(name) => {
                let value =
                    run.lookup_with(name, env, expr.span(), |address| self.load(address))?;
                Ok(Step::Value(value))
            }

            // σ, M ⊢ e ⇒ v, M₁    x ∈ Domain(σ)
            // ───────────────────────────────── Assign
            // σ, M ⊢ x = e ⇒ v, M₁[σ(x) ↦ v]
            Form::Extension(Own::Assign(name, right_side)) => {
                let value = self.eval(right_side, env, run)?;
                let address = self.address_of(name, env, expr.span(), run)?;
                self.memory.set(address, value.clone());
                Ok(Step::Value(value))
            }

            // σ, M ⊢ e₁ ⇒ _, M₁    σ, M₁ ⊢ e₂ ⇒ v₂, M₂
            // ──────────────────────────────────────── Seq
            // σ, M ⊢ e₁; e₂ ⇒ v₂, M₂
            Form::Extension(Own::Seq(first, second)) => {
                self.eval(first, env, run)?;
                Ok(Step::Tail(second.clone(), env.clone()))
            }

            // σ, M ⊢ e₀ ⇒ ⟨λx.e₂, σ′⟩, M₁    σ, M₁ ⊢ e₁ ⇒ v₁, M₂
            // a ∉ Domain(M₂)    σ′[x ↦ a], M₂[a ↦ v₁] ⊢ e₂ ⇒ v₂, M₃
            // ───────────────────────────────────────────────────── App
            // σ, M ⊢ e₀(e₁) ⇒ v₂, M₃
            Form::App(callee, argument) => {
                let function = self.eval(callee, env, run)?;
                let Value::Closure(closure) = &function else {
                    return Err(errors::not_a_function(callee, &function));
                };
                let address = match argument.form() {
                    // By reference, an argument that is a name `y` gives the parameter its address σ(y).
                    Form::Id(name) if self.is_by_reference => {
                        self.address_of(name, env, argument.span(), run)?
                    }
                    _ => {
                        let value = self.eval(argument, env, run)?;
                        self.allocate(value, run)
                    }
                };
                run.count_call();
                let body_env = closure.env.bind(&closure.param, Value::Address(address));
                Ok(Step::Tail(closure.body.clone(), body_env))
            }

            // Num, Add, Mul and Fun are FVAE's.
            _ => self.inherited(expr, env, run),
        }
    }

    fn depict_store(&self, notation: &mut Notation) -> Option<Formula> {
        Some(notation.memory(self.memory))
    }
}

impl Evaluator<'_> {
    /// Puts `value` at a new address `a`, with the side condition `a ∉ Domain(M)`.
    fn allocate(&mut self, value: Value, run: &mut Run) -> Address {
        let address = self.memory.allocate(value);
        run.condition(&|notation| notation.new_address(self.memory, address));
        address
    }

    /// `σ(x)`, with the side condition `x ∈ Domain(σ)`.
    fn address_of(
        &self,
        name: &Name,
        env: &Env<Value>,
        span: Span,
        run: &mut Run,
    ) -> Result<Address> {
        // Tools are told the variable's value. A program never sees an address.
        run.lookup_with(name, env, span, |bound| self.load(bound))?;
        match env.get(name) {
            Some(Value::Address(address)) => Ok(address),
            _ => Err(errors::free_identifier(name, span, &env.names())),
        }
    }

    /// `M(a)`, for the address that a name is `bound` to. Every name is bound to an address in `M`.
    fn load(&self, bound: Value) -> Value {
        let Value::Address(address) = bound else { return bound };
        self.memory.get(address).unwrap_or(bound)
    }
}

struct Mfae {
    is_by_reference: bool,
}

impl Language for Mfae {
    type Form = Form;
    type Value = Value;

    const LEXICON: Lexicon = syntax::LEXICON;

    fn name(&self) -> String {
        "mfae".into()
    }

    fn grammar<'t>() -> Rule<'t, Expr> {
        Grammar::build(syntax::add_forms)
    }

    fn eval(&self, program: &Expr, run: &mut Run) -> Result<Value> {
        self.resume(program, &mut ReplState::default(), run)
    }

    fn show_core(program: &Expr, view: View) -> String {
        view.show(&desugar(program))
    }
}

impl Interactive for Mfae {
    fn resume(&self, program: &Expr, state: &mut ReplState<Value>, run: &mut Run) -> Result<Value> {
        let is_by_reference = self.is_by_reference;
        let mut evaluator = Evaluator { is_by_reference, memory: &mut state.memory };
        evaluator.eval(&desugar(program), &state.env, run)
    }
}
