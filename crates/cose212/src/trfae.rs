//! TRFAE: RFAE with types. Read it beside `specs/trfae.md`.
//!
//! This file has the typing rules, `Γ ⊢ e : τ`. In the code, `Γ` is `types`. A program that has a type
//! loses its annotations, and then runs by RFAE's rules.

mod generator;
mod syntax;
#[cfg(test)]
mod tests;

use plkit::check::Generator;
use plkit::diagnostics::{Result, brief};
use plkit::semantics::{BigStep, ReplState, TypeChecker, TypeRules, View, errors};
use plkit::syntax::Lexicon;
use plkit::syntax::grammar::{Grammar, Rule};
use plkit::{Diagnostic, Env, Interactive, Language, Registration, Run};

use self::syntax::{Expr, Form, Own, Type, TypeForm, erase_types};
use crate::rfae::desugar::{desugar_operators, mention_sugar};
use crate::rfae::syntax::RfaeForm;
use crate::rfae::{Evaluator, Value};

pub(crate) fn registration() -> Registration {
    Registration::interactive("trfae", |_| Trfae)
        .with_title("TRFAE")
        .with_generator(Generator::of::<Trfae>())
}

struct Typing;

impl TypeRules for Typing {
    type Form = Form;
    type Type = TypeForm;
    type Context = Env<Type>;

    fn rule(&mut self, expr: &Expr, types: &Env<Type>, run: &mut Run) -> Result<Type> {
        match expr.form() {
            // ─────────── τ-Num
            // Γ ⊢ n : num
            Form::Num(_) => Ok(TypeForm::Num.into()),

            // ──────────── τ-Bool
            // Γ ⊢ b : bool
            Form::Extension(Own::Rfae(RfaeForm::Bool(_))) => Ok(TypeForm::Bool.into()),

            // Γ ⊢ e₁ : num    Γ ⊢ e₂ : num
            // ──────────────────────────── τ-Add, and likewise τ-Mul, τ-Div and τ-Mod
            // Γ ⊢ e₁ + e₂ : num
            Form::Add(left, right)
            | Form::Mul(left, right)
            | Form::Extension(Own::Rfae(RfaeForm::Div(left, right) | RfaeForm::Mod(left, right))) =>
            {
                self.expect(left, &TypeForm::Num, "arithmetic", types, run)?;
                self.expect(right, &TypeForm::Num, "arithmetic", types, run)?;
                Ok(TypeForm::Num.into())
            }

            // Γ ⊢ e₁ : num    Γ ⊢ e₂ : num
            // ──────────────────────────── τ-Eq, and likewise τ-Lt
            // Γ ⊢ e₁ == e₂ : bool
            Form::Extension(Own::Rfae(RfaeForm::Eq(left, right) | RfaeForm::Lt(left, right))) => {
                self.expect(left, &TypeForm::Num, "a comparison", types, run)?;
                self.expect(right, &TypeForm::Num, "a comparison", types, run)?;
                Ok(TypeForm::Bool.into())
            }

            // Γ ⊢ e₁ : τ₁    Γ[x : τ₁] ⊢ e₂ : τ₂
            // ────────────────────────────────── τ-Val
            // Γ ⊢ val x = e₁; e₂ : τ₂
            Form::Val(name, init, body) => {
                let init_type = self.type_of(init, types, run)?;
                self.type_of(body, &types.bind(name, init_type), run)
            }

            // x ∈ Domain(Γ)
            // ───────────── τ-Id
            // Γ ⊢ x : Γ(x)
            Form::Id(name) => run.lookup_type(name, types, expr.span()),

            // Γ[x : τ₁] ⊢ e : τ₂
            // ───────────────────── τ-Fun
            // Γ ⊢ λx:τ₁.e : τ₁ → τ₂
            Form::Extension(Own::Fun { param, param_type, body }) => {
                let body_types = types.bind(param, param_type.clone());
                let result_type = self.type_of(body, &body_types, run)?;
                Ok(TypeForm::Arrow(param_type.clone(), result_type).into())
            }

            // Γ[f : τ₁ → τ₂, x : τ₁] ⊢ e₁ : τ₂    Γ[f : τ₁ → τ₂] ⊢ e₂ : τ
            // ─────────────────────────────────────────────────────────── τ-Rec
            // Γ ⊢ def f(x: τ₁): τ₂ = e₁; e₂ : τ
            Form::Extension(Own::Rec { name, param, param_type, result_type, body, rest }) => {
                let function_type = TypeForm::Arrow(param_type.clone(), result_type.clone());
                let rest_types = types.bind(name, function_type.into());
                let body_types = rest_types.bind(param, param_type.clone());
                self.expect(body, result_type, "the body of this function", &body_types, run)?;
                self.type_of(rest, &rest_types, run)
            }

            // Γ ⊢ e₀ : τ₁ → τ₂    Γ ⊢ e₁ : τ₁
            // ─────────────────────────────── τ-App
            // Γ ⊢ e₀(e₁) : τ₂
            Form::App(callee, argument) => {
                let callee_type = self.type_of(callee, types, run)?;
                let TypeForm::Arrow(param_type, result_type) = callee_type.form() else {
                    let need = "a call needs a function";
                    return Err(errors::type_mismatch(need, callee.span(), &callee_type));
                };
                self.expect(argument, param_type, "the parameter", types, run)?;
                Ok(result_type.clone())
            }

            // Γ ⊢ e₀ : bool    Γ ⊢ e₁ : τ    Γ ⊢ e₂ : τ
            // ───────────────────────────────────────── τ-If
            // Γ ⊢ if (e₀) e₁ else e₂ : τ
            Form::Extension(Own::Rfae(RfaeForm::If(test, yes, no))) => {
                self.expect(test, &TypeForm::Bool, "a condition", types, run)?;
                let yes_type = self.type_of(yes, types, run)?;
                let no_type = self.type_of(no, types, run)?;
                if yes_type == no_type {
                    Ok(yes_type)
                } else if no.span() == expr.span() {
                    // `a && b` has become `if (a) b else false`, so the user did not write `no`.
                    Err(branch_mismatch(yes, &yes_type, &no_type))
                } else {
                    Err(branch_mismatch(no, &no_type, &yes_type))
                }
            }

            // The other forms are sugar, or are functions without types, which TRFAE cannot read.
            _ => Err(errors::no_rule(expr)),
        }
    }
}

impl Typing {
    /// The premise `Γ ⊢ expr : wanted`. An error says that `subject` needs that type.
    fn expect(
        &mut self,
        expr: &Expr,
        wanted: &TypeForm,
        subject: &str,
        types: &Env<Type>,
        run: &mut Run,
    ) -> Result<()> {
        let found = self.type_of(expr, types, run)?;
        if found.form() == wanted {
            return Ok(());
        }
        let need = format!("{subject} needs `{}`", brief(&Type::from(wanted.clone())));
        Err(errors::type_mismatch(&need, expr.span(), &found))
    }
}

fn branch_mismatch(branch: &Expr, found: &Type, other: &Type) -> Diagnostic {
    let need = format!("to match the other branch, this one needs `{}`", brief(other));
    errors::type_mismatch(&need, branch.span(), found)
}

struct Trfae;

impl Language for Trfae {
    type Form = Form;
    type Value = Value;

    const LEXICON: Lexicon = syntax::LEXICON;

    fn name(&self) -> String {
        "trfae".into()
    }

    fn grammar<'t>() -> Rule<'t, Expr> {
        Grammar::build(syntax::add_forms)
    }

    fn type_checker(&self) -> Option<TypeChecker<Form>> {
        Some(TypeChecker::new(|program, types, run| {
            let found = Typing.type_of(&desugar_operators(program), types, run);
            found.map_err(|error| mention_sugar(error, program))
        }))
    }

    fn eval(&self, program: &Expr, run: &mut Run) -> Result<Value> {
        self.resume(program, &mut ReplState::default(), run)
    }

    // Sugar that repeats an operand can make the text huge, so this prints within the limits.
    fn print_core(program: &Expr, view: View, run: &mut Run) -> Result<String> {
        view.print(&desugar_operators(program), run)
    }

    fn show_core(program: &Expr, view: View) -> String {
        view.show(&desugar_operators(program))
    }
}

impl Interactive for Trfae {
    fn resume(&self, program: &Expr, state: &mut ReplState<Value>, run: &mut Run) -> Result<Value> {
        Evaluator.eval(&desugar_operators(&erase_types(program)), &state.env, run)
    }
}
