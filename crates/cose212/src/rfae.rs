//! RFAE: FVAE with booleans, comparisons and recursive functions. Read it beside `specs/rfae.md`.

pub(crate) mod desugar;
pub(crate) mod generator;
pub(crate) mod syntax;

use plkit::check::Generator;
use plkit::diagnostics::Result;
use plkit::fvae::Closure;
use plkit::fvae::extension::{Rules, define, impl_value};
use plkit::semantics::{BigStep, Conclusion, ReplState, Step, View, errors};
use plkit::syntax::Lexicon;
use plkit::syntax::grammar::{Grammar, Rule};
use plkit::values::Shared;
use plkit::{Diagnostic, Env, ErrorKind, Int, Interactive, Language, Registration, Run};

use self::desugar::{desugar_operators, mention_sugar};
use self::syntax::{Expr, Form, Own, RfaeForm};
use crate::sugar::val_as_call;

pub(crate) fn registration() -> Registration {
    Registration::interactive("rfae", |_| Rfae)
        .with_title("RFAE")
        .with_generator(Generator::of::<Rfae>())
}

#[derive(Clone)]
pub(crate) enum Value {
    Int(Int),
    Bool(bool),
    Closure(Shared<Closure<Form, Value>>),
}

impl_value!(Value<Form>: Bool);

pub(crate) struct Evaluator;

impl Rules for Evaluator {}

impl BigStep for Evaluator {
    type Form = Form;
    type Value = Value;

    const HAS_NO_OTHER_STATE: bool = true;

    fn rule(&mut self, expr: &Expr, env: &Env<Value>, run: &mut Run) -> Conclusion<Self> {
        let Form::Extension(Own::Rfae(form)) = expr.form() else {
            return self.inherited(expr, env, run);
        };

        match form {
            // ───────── Bool
            // σ ⊢ b ⇒ b
            RfaeForm::Bool(truth) => Ok(Step::Value(Value::Bool(*truth))),

            // σ ⊢ e₁ ⇒ n₁    σ ⊢ e₂ ⇒ n₂    n₂ ≠ 0
            // ──────────────────────────────────── Div
            // σ ⊢ e₁ / e₂ ⇒ n₁ / n₂
            RfaeForm::Div(left, right) => {
                let (dividend, divisor) = self.integers("/", [left, right], env, run)?;
                let quotient =
                    dividend.checked_div(&divisor).ok_or_else(|| zero_divisor("/", right))?;
                Ok(Step::Value(run.integer(quotient, expr.span())?.into()))
            }

            // σ ⊢ e₁ ⇒ n₁    σ ⊢ e₂ ⇒ n₂    n₂ ≠ 0
            // ──────────────────────────────────── Mod
            // σ ⊢ e₁ % e₂ ⇒ n₁ % n₂
            RfaeForm::Mod(left, right) => {
                let (dividend, divisor) = self.integers("%", [left, right], env, run)?;
                let remainder =
                    dividend.checked_rem(&divisor).ok_or_else(|| zero_divisor("%", right))?;
                Ok(Step::Value(run.integer(remainder, expr.span())?.into()))
            }

            // σ ⊢ e₁ ⇒ n₁    σ ⊢ e₂ ⇒ n₂
            // ────────────────────────── Eq
            // σ ⊢ e₁ == e₂ ⇒ n₁ = n₂
            RfaeForm::Eq(left, right) => {
                let (left, right) = self.integers("==", [left, right], env, run)?;
                Ok(Step::Value(Value::Bool(left == right)))
            }

            // σ ⊢ e₁ ⇒ n₁    σ ⊢ e₂ ⇒ n₂
            // ────────────────────────── Lt
            // σ ⊢ e₁ < e₂ ⇒ n₁ < n₂
            RfaeForm::Lt(left, right) => {
                let (left, right) = self.integers("<", [left, right], env, run)?;
                Ok(Step::Value(Value::Bool(left < right)))
            }

            // σ ⊢ e₀ ⇒ true    σ ⊢ e₁ ⇒ v₁          σ ⊢ e₀ ⇒ false    σ ⊢ e₂ ⇒ v₂
            // ──────────────────────────── IfT      ───────────────────────────── IfF
            // σ ⊢ if (e₀) e₁ else e₂ ⇒ v₁           σ ⊢ if (e₀) e₁ else e₂ ⇒ v₂
            RfaeForm::If(test, yes, no) => match self.eval(test, env, run)? {
                Value::Bool(true) => {
                    run.refine("IfT");
                    Ok(Step::Tail(yes.clone(), env.clone()))
                }
                Value::Bool(false) => {
                    run.refine("IfF");
                    Ok(Step::Tail(no.clone(), env.clone()))
                }
                other => {
                    let need = "a condition needs a boolean";
                    Err(errors::mismatch(ErrorKind::NotABoolean, need, test, &other))
                }
            },

            // σ′ = σ[f ↦ ⟨λx.e₁, σ′⟩]    σ′ ⊢ e₂ ⇒ v₂
            // ─────────────────────────────────────── Rec
            // σ ⊢ def f(x) = e₁; e₂ ⇒ v₂
            RfaeForm::Rec { name, param, body, rest } => {
                Ok(Step::Tail(rest.clone(), define(name, param, body, env)))
            }

            // The other forms are sugar.
            _ => Err(errors::no_rule(expr)),
        }
    }
}

/// The course counts a division by zero as an `invalid operation`.
fn zero_divisor(operator: &str, divisor: &Expr) -> Diagnostic {
    let detail = format!("the divisor of `{operator}` is 0");
    Diagnostic::new(ErrorKind::InvalidOperation, detail, divisor.span()).with_label("this is 0")
}

struct Rfae;

impl Language for Rfae {
    type Form = Form;
    type Value = Value;

    const LEXICON: Lexicon = syntax::LEXICON;

    fn name(&self) -> String {
        "rfae".into()
    }

    fn grammar<'t>() -> Rule<'t, Expr> {
        Grammar::build(syntax::add_forms)
    }

    fn eval(&self, program: &Expr, run: &mut Run) -> Result<Value> {
        self.resume(program, &mut ReplState::default(), run)
    }

    // Sugar that repeats an operand can make the text huge, so this prints within the limits.
    fn print_core(program: &Expr, view: View, run: &mut Run) -> Result<String> {
        view.print(&desugar(program), run)
    }

    fn show_core(program: &Expr, view: View) -> String {
        view.show(&desugar(program))
    }
}

impl Interactive for Rfae {
    fn resume(&self, program: &Expr, state: &mut ReplState<Value>, run: &mut Run) -> Result<Value> {
        let value = Evaluator.eval(&desugar(program), &state.env, run);
        value.map_err(|error| mention_sugar(error, program))
    }
}

fn desugar(program: &Expr) -> Expr {
    desugar_operators(&val_as_call(program))
}
