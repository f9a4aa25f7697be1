//! The points at which an extension can add to X-FIBER's machine.

use plkit_diagnostics::Result;
use plkit_fiber::extension::Callable;
use plkit_fiber::{CoreForm, Value};
use plkit_semantics::{Formula, Notation, Run, SmallStep, Step, errors};
use plkit_values::{Env, Scoping, Static};

use crate::eval::Machine;
use crate::state::{Context, Core, Task};
use crate::value::WithContinuations;

/// X-FIBER's machine, for it and for any extension. The [module's page](super) has an example.
///
/// A form that the extension adds to the core tree takes two steps. The first puts the evaluation of
/// its [`operands`](Self::operands) on the stack, and the second is [`finish`](Self::finish). Jumps and
/// exceptions out of the operands, and back into them, then work as for any operator.
pub trait Steps: Sized {
    /// The functions of the language: `Function<C>`, where `C` holds the forms of its core tree.
    type Function: WithContinuations;

    /// Whether the rest of a run depends on nothing but the two stacks and the store. A run that comes
    /// back to an earlier state is then known never to end. By default that is taken to hold only for a
    /// type that has no fields.
    const HAS_NO_OTHER_STATE: bool = size_of::<Self>() == 0;

    /// The parts of `expr`, a form of the extension, that are evaluated first. By default those are all
    /// of its children.
    fn operands(&self, expr: &Core<Self::Function>) -> Vec<Core<Self::Function>> {
        expr.children()
    }

    /// How the machine goes on with `expr` once it has the values of the `operands`: with a value, or
    /// with another expression.
    ///
    /// # Errors
    ///
    /// Fails if no step applies, as for an operand of the wrong sort.
    #[allow(unused_variables)]
    fn finish(
        &mut self,
        expr: &Core<Self::Function>,
        operands: Vec<Value<Self::Function>>,
        env: &Env<Value<Self::Function>>,
        run: &mut Run,
    ) -> Result<Next<Self::Function>> {
        Err(errors::no_rule(expr))
    }

    /// The scoping of calls.
    fn scoping(&self) -> &impl Scoping {
        &Static
    }

    /// The store, if the states are `k || s, M`. By default there is none.
    fn depict_store(&self, _notation: &mut Notation) -> Option<Formula> {
        None
    }

    /// The value of a desugared `program`: `σ, · ⊢ e :: □ || ■  →*  □ || v :: ■`.
    ///
    /// # Errors
    ///
    /// The error of the first step that fails, or `limit exceeded`.
    fn run_machine(
        &mut self,
        program: &Core<Self::Function>,
        env: &Env<Value<Self::Function>>,
        run: &mut Run,
    ) -> Result<Value<Self::Function>> {
        Machine(self).eval(Task::Eval(Context { env: env.clone(), handler: None }), program, run)
    }
}

/// A value, or an expression to go on with, in the language whose functions are `F`.
type Next<F> = Step<CoreForm<<F as Callable>::Core>, Value<F>>;
