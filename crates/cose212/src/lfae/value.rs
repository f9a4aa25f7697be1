//! LFAE's values: FVAE's, and expressions that have not been evaluated yet.

use std::cell::OnceCell;
use std::fmt;

use plkit::fvae::extension::impl_value;
use plkit::fvae::{Closure, Expr, Form};
use plkit::semantics::{Formula, Notation, RuntimeValue};
use plkit::values::Shared;
use plkit::{Env, Int};

#[derive(Clone)]
pub(super) enum Value {
    Int(Int),
    Closure(Shared<Closure<Form, Value>>),
    Delayed(Shared<Delayed>),
}

impl_value!(Value<Form>: Delayed);

/// `⟪e, σ⟫`
#[derive(Clone)]
pub(super) struct Delayed {
    pub(super) expr: Expr,
    pub(super) env: Env<Value>,
    /// Under call by need, its value once that has been found.
    pub(super) known_value: OnceCell<Value>,
}

impl Delayed {
    pub(super) fn new(expr: &Expr, env: &Env<Value>) -> Self {
        Self { expr: expr.clone(), env: env.clone(), known_value: OnceCell::new() }
    }
}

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
        let expr = notation.term(&self.expr);
        let env = notation.environment(&self.env);
        Formula::row(["⟪".into(), expr, ", ".into(), env, "⟫".into()])
    }
}
