//! KFAE: FVAE with first-class continuations, as a machine `⟨κ || s⟩`. Read it beside `specs/kfae.md`.
//!
//! `κ` is a stack of tasks, and `s` a stack of values. Each step takes the top task. A task that is
//! pushed last is done first, so the steps push their tasks from right to left.

mod generator;
mod state;
mod syntax;

use plkit::check::Generator;
use plkit::diagnostics::Result;
use plkit::fvae::Closure;
use plkit::semantics::{ReplState, Semantics, SmallStep, Stacks, View, errors};
use plkit::syntax::Lexicon;
use plkit::syntax::grammar::{Grammar, Rule};
use plkit::{Env, Int, Interactive, Language, Registration, Run};

use self::state::{Task, Value};
use self::syntax::{Expr, Form, Own};
use crate::sugar::val_as_call;

pub(crate) fn registration() -> Registration {
    Registration::interactive("kfae", |_| Kfae)
        .with_title("KFAE")
        .with_generator(Generator::of::<Kfae>())
}

struct Machine;

impl SmallStep for Machine {
    type Task = Task;

    fn step(
        &mut self,
        task: Task,
        expr: &Expr,
        stacks: &mut Stacks<Task>,
        run: &mut Run,
    ) -> Result<&'static str> {
        match (task, expr.form()) {
            (Task::Eval(env), _) => start(expr, &env, stacks, run),

            // ⟨(+) :: κ || n₂ :: n₁ :: s⟩ → ⟨κ || (n₁ + n₂) :: s⟩
            (Task::Add, Form::Add(left, right)) => {
                let (left, right) = pop_integers("+", [left, right], stacks)?;
                stacks.push_value(run.integer(left + right, expr.span())?.into());
                Ok("Add2")
            }

            // ⟨(×) :: κ || n₂ :: n₁ :: s⟩ → ⟨κ || (n₁ × n₂) :: s⟩
            (Task::Mul, Form::Mul(left, right)) => {
                let (left, right) = pop_integers("*", [left, right], stacks)?;
                stacks.push_value(run.integer(left * right, expr.span())?.into());
                Ok("Mul2")
            }

            (Task::App, Form::App(callee, _)) => call(callee, stacks, run),

            _ => Err(errors::no_rule(expr)),
        }
    }
}

/// The steps from `⟨(σ ⊢ e) :: κ || s⟩`.
fn start(
    expr: &Expr,
    env: &Env<Value>,
    stacks: &mut Stacks<Task>,
    run: &mut Run,
) -> Result<&'static str> {
    match expr.form() {
        // → ⟨κ || n :: s⟩
        Form::Num(number) => {
            stacks.push_value(number.clone().into());
            Ok("Num")
        }

        // → ⟨κ || σ(x) :: s⟩
        Form::Id(name) => {
            stacks.push_value(run.lookup(name, env, expr.span())?);
            Ok("Id")
        }

        // → ⟨κ || ⟨λx.e, σ⟩ :: s⟩
        Form::Fun(param, body) => {
            let closure = Closure { param: param.clone(), body: body.clone(), env: env.clone() };
            stacks.push_value(Value::Closure(closure.into()));
            Ok("Fun")
        }

        // → ⟨(σ ⊢ e₁) :: (σ ⊢ e₂) :: (+) :: κ || s⟩
        Form::Add(left, right) => {
            stacks.push_task(Task::Add, expr);
            push_operands([left, right], env, stacks);
            Ok("Add1")
        }

        // → ⟨(σ ⊢ e₁) :: (σ ⊢ e₂) :: (×) :: κ || s⟩
        Form::Mul(left, right) => {
            stacks.push_task(Task::Mul, expr);
            push_operands([left, right], env, stacks);
            Ok("Mul1")
        }

        // → ⟨(σ ⊢ e₁) :: (σ ⊢ e₂) :: (@) :: κ || s⟩
        Form::App(callee, argument) => {
            stacks.push_task(Task::App, expr);
            push_operands([callee, argument], env, stacks);
            Ok("App1")
        }

        // → ⟨(σ[x ↦ ⟨κ || s⟩] ⊢ e) :: κ || s⟩
        Form::Extension(Own::Vcc(name, body)) => {
            let current = Value::Continuation(stacks.capture().into());
            stacks.push_task(Task::Eval(env.bind(name, current)), body);
            Ok("Vcc")
        }

        // It is sugar for a call.
        Form::Val(..) => Err(errors::no_rule(expr)),
    }
}

/// The steps from `⟨(@) :: κ || v :: f :: s⟩`, where `callee` has given `f`.
fn call(callee: &Expr, stacks: &mut Stacks<Task>, run: &mut Run) -> Result<&'static str> {
    let argument = stacks.pop_value()?;
    match stacks.pop_value()? {
        // f = ⟨λx.e, σ⟩ → ⟨(σ[x ↦ v] ⊢ e) :: κ || s⟩
        Value::Closure(closure) => {
            run.count_call();
            let body_env = closure.env.bind(&closure.param, argument);
            stacks.push_task(Task::Eval(body_env), &closure.body);
            Ok("App2,λ")
        }

        // f = ⟨κ′ || s′⟩ → ⟨κ′ || v :: s′⟩
        Value::Continuation(continuation) => {
            stacks.restore(&continuation);
            stacks.push_value(argument);
            Ok("App2,κ")
        }

        other => Err(errors::not_a_function(callee, &other)),
    }
}

/// Puts `(σ ⊢ e₁) :: (σ ⊢ e₂)` in front of `κ`.
fn push_operands([first, second]: [&Expr; 2], env: &Env<Value>, stacks: &mut Stacks<Task>) {
    stacks.push_task(Task::Eval(env.clone()), second);
    stacks.push_task(Task::Eval(env.clone()), first);
}

/// Takes `n₂ :: n₁` off `s`. They are the values of the `operands` of `operator`.
fn pop_integers(
    operator: &str,
    operands: [&Expr; 2],
    stacks: &mut Stacks<Task>,
) -> Result<(Int, Int)> {
    let right = stacks.pop_value()?;
    let left = stacks.pop_value()?;
    errors::expect_integers(operator, operands, [left, right])
}

struct Kfae;

impl Language for Kfae {
    type Form = Form;
    type Value = Value;

    const LEXICON: Lexicon = syntax::LEXICON;
    const SEMANTICS: Semantics = Semantics::SmallStep;

    fn name(&self) -> String {
        "kfae".into()
    }

    fn grammar<'t>() -> Rule<'t, Expr> {
        Grammar::build(syntax::add_forms)
    }

    fn eval(&self, program: &Expr, run: &mut Run) -> Result<Value> {
        self.resume(program, &mut ReplState::default(), run)
    }

    fn show_core(program: &Expr, view: View) -> String {
        view.show(&val_as_call(program))
    }
}

impl Interactive for Kfae {
    fn resume(&self, program: &Expr, state: &mut ReplState<Value>, run: &mut Run) -> Result<Value> {
        Machine.eval(Task::Eval(state.env.clone()), &val_as_call(program), run)
    }
}
