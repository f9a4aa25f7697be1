//! The evaluator of plain FIBER: the rules of `eval.rs`, with a choice of scoping.

use plkit_semantics::{BigStep, Conclusion, Run};
use plkit_values::{Env, Scoping};

use crate::extension::Rules;
use crate::{Core, CoreForm, Function, Value};

pub(crate) struct Evaluator<'a, S> {
    pub(crate) scoping: &'a S,
}

impl<S: Scoping> BigStep for Evaluator<'_, S> {
    type Form = CoreForm;
    type Value = Value;

    const HAS_NO_OTHER_STATE: bool = true;

    fn rule(&mut self, expr: &Core, env: &Env<Value>, run: &mut Run) -> Conclusion<Self> {
        self.inherited(expr, env, run)
    }
}

impl<S: Scoping> Rules<Function> for Evaluator<'_, S> {
    fn scoping(&self) -> &impl Scoping {
        self.scoping
    }
}
