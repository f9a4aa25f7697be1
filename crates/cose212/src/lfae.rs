//! LFAE: FVAE's syntax, with arguments that are evaluated only where they are used. Read it beside
//! `specs/lfae.md`.

mod value;

use plkit::check::Generator;
use plkit::diagnostics::Result;
use plkit::fvae::extension::Rules;
use plkit::fvae::{Expr, Form, Fvae};
use plkit::semantics::{BigStep, Conclusion, ReplState, View};
use plkit::syntax::{Lexicon, grammar::Rule};
use plkit::{Env, Interactive, Language, Registration, Run, Strategy};

use self::value::{Delayed, Value};
use crate::sugar::val_as_call;

pub(crate) fn registration() -> Registration {
    Registration::interactive("lfae", |chosen| Lfae { is_by_need: chosen.has("by-need") })
        .with_title("LFAE")
        .with_strategy(Strategy::new("evaluation", &["by-name", "by-need"]))
        .with_generator(Generator::of::<Fvae>())
}

struct Evaluator {
    is_by_need: bool,
}

/// All of FVAE's rules stay. They ask `Rules`, below, how to treat an argument and an operand.
impl BigStep for Evaluator {
    type Form = Form;
    type Value = Value;

    // Call by need remembers values, but only those that call by name would find again.
    const HAS_NO_OTHER_STATE: bool = true;

    fn rule(&mut self, expr: &Expr, env: &Env<Value>, run: &mut Run) -> Conclusion<Self> {
        self.inherited(expr, env, run)
    }
}

/// Each method is the one point in which the rule above it differs from FVAE's.
impl Rules for Evaluator {
    // σ ⊢ e₀ ⇒ v₀    v₀ ⇓ ⟨λx.e₂, σ′⟩    σ′[x ↦ ⟪e₁, σ⟫] ⊢ e₂ ⇒ v
    // ─────────────────────────────────────────────────────────── App
    // σ ⊢ e₀(e₁) ⇒ v
    fn argument(&mut self, expr: &Expr, env: &Env<Value>, _: &mut Run) -> Result<Value> {
        Ok(Value::Delayed(Delayed::new(expr, env).into()))
    }

    // σ ⊢ e₁ ⇒ v₁    v₁ ⇓ n₁    σ ⊢ e₂ ⇒ v₂    v₂ ⇓ n₂
    // ──────────────────────────────────────────────── Add, and likewise Mul
    // σ ⊢ e₁ + e₂ ⇒ n₁ + n₂
    fn operand(&mut self, expr: &Expr, env: &Env<Value>, run: &mut Run) -> Result<Value> {
        let value = self.eval(expr, env, run)?;
        self.make_strict(value, run)
    }
}

impl Evaluator {
    // σ ⊢ e ⇒ v    v ⇓ v′
    // ───────────────────    and v ⇓ v, if v is an integer or a closure
    // ⟪e, σ⟫ ⇓ v′
    fn make_strict(&mut self, mut value: Value, run: &mut Run) -> Result<Value> {
        let mut evaluated = Vec::new();
        while let Value::Delayed(delayed) = value {
            value = match delayed.known_value.get() {
                Some(known) => known.clone(),
                None => self.eval(&delayed.expr, &delayed.env, run)?,
            };
            if self.is_by_need {
                evaluated.push(delayed);
            }
        }
        for delayed in evaluated {
            delayed.known_value.get_or_init(|| value.clone());
        }
        Ok(value)
    }
}

struct Lfae {
    is_by_need: bool,
}

impl Language for Lfae {
    type Form = Form;
    type Value = Value;

    const LEXICON: Lexicon = <Fvae>::LEXICON;

    fn name(&self) -> String {
        "lfae".into()
    }

    fn grammar<'t>() -> Rule<'t, Expr> {
        <Fvae>::grammar()
    }

    fn eval(&self, program: &Expr, run: &mut Run) -> Result<Value> {
        self.resume(program, &mut ReplState::default(), run)
    }

    fn show_core(program: &Expr, view: View) -> String {
        view.show(&val_as_call(program))
    }
}

impl Interactive for Lfae {
    fn resume(&self, program: &Expr, state: &mut ReplState<Value>, run: &mut Run) -> Result<Value> {
        let mut evaluator = Evaluator { is_by_need: self.is_by_need };
        evaluator.eval(&val_as_call(program), &state.env, run)
    }
}
