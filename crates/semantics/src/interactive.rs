use plkit_diagnostics::Result;
use plkit_syntax::Node;
use plkit_values::{Env, Memory};

use crate::{Language, Run, RuntimeValue};

/// A language that can go on where earlier inputs have left off, as in a REPL.
///
/// Its forms say which of them are [definitions](plkit_syntax::Tree::is_definition), and its parser
/// is a [`Grammar`](plkit_syntax::grammar::Grammar). An evaluator that is neither a
/// [`BigStep`](crate::BigStep) nor a [`SmallStep`](crate::SmallStep) must also call [`Run::reach`].
/// A typed language needs nothing more: its `Γ` is kept beside the bindings.
///
/// `crates/cose212/src/mfae.rs` implements it for a language with a store.
pub trait Interactive: Language<Value: RuntimeValue> {
    /// Evaluates `program` with the bindings and the boxes of `state`, and leaves its boxes there.
    ///
    /// # Errors
    ///
    /// The first run-time error of the program, or `limit exceeded`.
    fn resume(
        &self,
        program: &Node<Self::Form>,
        state: &mut ReplState<Self::Value>,
        run: &mut Run<'_>,
    ) -> Result<Self::Value>;

    /// What there is before the first input. By default that is nothing.
    fn initial_state(&self) -> ReplState<Self::Value> {
        ReplState::default()
    }
}

/// What an [`Interactive`] language keeps between inputs.
pub struct ReplState<V: Clone + 'static> {
    /// The bindings.
    pub env: Env<V>,
    /// The boxes, in a language that has any.
    pub memory: Memory<V>,
}

impl<V: Clone> Default for ReplState<V> {
    fn default() -> Self {
        Self { env: Env::new(), memory: Memory::default() }
    }
}
