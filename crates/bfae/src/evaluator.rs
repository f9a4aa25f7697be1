//! The evaluator of plain BFAE: the rules of `eval.rs`, with a choice of scoping and of the store.

use plkit_fvae::extension::Rules;
use plkit_semantics::{BigStep, Conclusion, Formula, Notation, Run};
use plkit_values::{Address, Env, Memory, Name, Scoping, Store};

use crate::extension::BoxRules;
use crate::{Core, CoreForm, Value};

pub(crate) struct Evaluator<'a, S, M> {
    pub(crate) scoping: &'a S,
    pub(crate) memory: &'a mut Memory<Value, M>,
}

impl<S: Scoping, M: Store<Value>> BigStep for Evaluator<'_, S, M> {
    type Form = CoreForm;
    type Value = Value;

    // A judgment depends only on its environment, its store and its expression.
    const HAS_NO_OTHER_STATE: bool = true;

    fn rule(&mut self, expr: &Core, env: &Env<Value>, run: &mut Run) -> Conclusion<Self> {
        self.inherited_from_bfae(expr, env, run)
    }

    fn depict_store(&self, notation: &mut Notation) -> Option<Formula> {
        Some(notation.memory(self.memory))
    }
}

impl<S: Scoping, M: Store<Value>> BoxRules for Evaluator<'_, S, M> {
    type Store = M;

    fn memory(&mut self) -> &mut Memory<Value, M> {
        self.memory
    }
}

/// `bind` and `read` are not part of the specification, and matter only in the library. There a closure
/// from one run can be passed to another run, which has a store of its own. A box that the closure has
/// captured then reads as `Address::FOREIGN`, and not as whatever the new store has at that address.
impl<S: Scoping, M: Store<Value>> Rules for Evaluator<'_, S, M> {
    fn bind(&mut self, env: &Env<Value>, name: &Name, passed: Value) -> Env<Value> {
        match passed {
            Value::Box(address) => self.memory.bind(env, name, passed, address),
            _ => env.bind(name, passed),
        }
    }

    fn read(&mut self, env: &Env<Value>, name: &Name, bound: Value) -> Value {
        match bound {
            Value::Box(address) if !self.memory.owns(env, name, address) => {
                Value::Box(Address::FOREIGN)
            }
            _ => bound,
        }
    }

    fn scoping(&self) -> &impl Scoping {
        self.scoping
    }
}
