//! The evaluator of plain FVAE: the rules of `eval.rs`, with a choice of scoping.

use plkit_semantics::{BigStep, Conclusion, Run};
use plkit_values::{Env, Scoping};

use crate::extension::Rules;
use crate::{Expr, Form, Value};

pub(crate) struct Evaluator<'a, S> {
    pub(crate) scoping: &'a S,
}

impl<S: Scoping> BigStep for Evaluator<'_, S> {
    type Form = Form;
    type Value = Value;

    const HAS_NO_OTHER_STATE: bool = true;

    fn rule(&mut self, expr: &Expr, env: &Env<Value>, run: &mut Run) -> Conclusion<Self> {
        self.inherited(expr, env, run)
    }
}

impl<S: Scoping> Rules for Evaluator<'_, S> {
    fn scoping(&self) -> &impl Scoping {
        self.scoping
    }
}
