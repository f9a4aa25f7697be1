//! LFAE: FVAE's syntax, with arguments that are evaluated only where they are used.

use std::{cell::OnceCell, fmt};

use plkit::fvae::{Closure, Expr, Form, Fvae, extension::Rules, extension::impl_value};
use plkit::semantics::{BigStep, Conclusion, Formula, Notation, ReplState, RuntimeValue, View};
use plkit::syntax::{Lexicon, grammar::Rule};
use plkit::{Env, Int, Language, Registration, Run, Strategy, diagnostics::Result, values::Shared};
use plkit::{Interactive, check::Generator};

pub(crate) fn registration() -> Registration {
    Registration::interactive("lfae", |chosen| Lfae { by_need: chosen.has("by-need") })
        .with_title("LFAE")
        .with_strategy(Strategy::new("evaluation", &["by-name", "by-need"]))
        .with_generator(Generator::of::<Fvae>())
}

#[derive(Clone)]
enum Value {
    Int(Int),
    Closure(Shared<Closure<Form, Value>>),
    Delayed(Shared<Delayed>),
}

impl_value!(Value<Form>: Delayed);

/// `⟪e, σ⟫`, and under call by need its value once that is known.
#[derive(Clone)]
struct Delayed(Expr, Env<Value>, OnceCell<Value>);

impl fmt::Display for Delayed {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad("<expr>")
    }
}

impl RuntimeValue for Delayed {
    fn sort(&self) -> &'static str {
        "a delayed expression"
    }

    fn depict(&self, notation: &mut Notation) -> Formula {
        let expr = notation.term(&self.0);
        let env = notation.environment(&self.1);
        Formula::row(["⟪".into(), expr, ", ".into(), env, "⟫".into()])
    }
}

struct Evaluator {
    by_need: bool,
}

impl BigStep for Evaluator {
    type Form = Form;
    type Value = Value;

    fn rule(&mut self, expr: &Expr, env: &Env<Value>, run: &mut Run) -> Conclusion<Self> {
        self.inherited(expr, env, run)
    }
}

impl Rules for Evaluator {
    /// An argument is delayed.
    fn argument(&mut self, expr: &Expr, env: &Env<Value>, _: &mut Run) -> Result<Value> {
        Ok(Value::Delayed(Delayed(expr.clone(), env.clone(), OnceCell::new()).into()))
    }

    /// An operand or a callee is evaluated until it is no longer delayed.
    fn operand(&mut self, expr: &Expr, env: &Env<Value>, run: &mut Run) -> Result<Value> {
        let mut value = self.eval(expr, env, run)?;
        let mut waiting = Vec::new();
        while let Value::Delayed(delayed) = value {
            let Delayed(expr, env, known) = &*delayed;
            value = known.get().cloned().map_or_else(|| self.eval(expr, env, run), Ok)?;
            waiting.extend(self.by_need.then_some(delayed));
        }
        for delayed in waiting {
            delayed.2.get_or_init(|| value.clone());
        }
        Ok(value)
    }
}

/// Turns each `val x = a; b` into `(x => b)(a)`.
fn desugar(expr: &Expr) -> Expr {
    let (core, here) = (expr.map_children(desugar), |form| Expr::new(form, expr.span()));
    let Form::Val(name, init, body) = core.form() else { return core };
    here(Form::App(here(Form::Fun(name.clone(), body.clone())), init.clone()))
}

struct Lfae {
    by_need: bool,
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
        view.show(&desugar(program))
    }
}

impl Interactive for Lfae {
    fn resume(&self, program: &Expr, state: &mut ReplState<Value>, run: &mut Run) -> Result<Value> {
        Evaluator { by_need: self.by_need }.eval(&desugar(program), &state.env, run)
    }
}
