//! What is on the two stacks of KFAE's machine, and how a trace writes it.

use plkit::fvae::Closure;
use plkit::fvae::extension::impl_value;
use plkit::semantics::{self, Continuation, Formula, Notation};
use plkit::values::Shared;
use plkit::{Env, Int};

use super::syntax::{Expr, Form};

/// An item of `s`.
#[derive(Clone)]
pub(super) enum Value {
    Int(Int),
    Closure(Shared<Closure<Form, Value>>),
    Continuation(Shared<Continuation<Task>>),
}

impl_value!(Value<Form>: Continuation);

/// An item of `κ`. The stack keeps each with the expression that it is for.
#[derive(Clone)]
pub(super) enum Task {
    /// `(σ ⊢ e)`
    Eval(Env<Value>),
    /// `(+)`
    Add,
    /// `(×)`
    Mul,
    /// `(@)`
    App,
}

impl semantics::Task for Task {
    type Form = Form;
    type Value = Value;

    const HAS_BRACKETED_STATES: bool = true;

    fn environment(&self) -> Option<&Env<Value>> {
        if let Task::Eval(env) = self { Some(env) } else { None }
    }

    fn depict(&self, expr: &Expr, notation: &mut Notation) -> Formula {
        match self {
            Task::Eval(env) => {
                let env = notation.environment(env);
                Formula::row(["(".into(), env, " ⊢ ".into(), notation.term(expr), ")".into()])
            }
            Task::Add => "(+)".into(),
            Task::Mul => "(×)".into(),
            Task::App => "(@)".into(),
        }
    }
}
