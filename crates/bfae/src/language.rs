use plkit_diagnostics::{Limits, Result};
use plkit_semantics::{BigStep, Language, Run, View, variant_name};
use plkit_syntax::{Lexicon, grammar::Rule};
use plkit_values::{Env, Memory, Name, PersistentStore, Scoping, Static, Store};

use crate::desugar::{desugar, desugar_within};
use crate::{Expr, Form, Value, eval::Evaluator, parser};

/// Reads a program.
pub fn parse(source: &str) -> Result<Expr> {
    <Bfae>::parse(source, &Limits::default())
}

/// Evaluates a program under static scoping, in the empty environment and the empty store.
pub fn interp(program: &Expr) -> Result<Value> {
    Bfae::new().eval(program, &mut Run::default())
}

/// BFAE with a choice of scoping, store and initial bindings. Run it through [`Language`].
#[derive(Clone, Debug, Default)]
pub struct Bfae<S = Static, M = PersistentStore<Value>> {
    scoping: S,
    store: M,
    env: Env<Value>,
}

impl Bfae {
    /// Static scoping, an empty persistent store, and no bindings.
    pub fn new() -> Self {
        Self::default()
    }
}

impl<S: Scoping, M: Store<Value>> Bfae<S, M> {
    /// Changes the scoping.
    pub fn with_scoping<T: Scoping>(self, scoping: T) -> Bfae<T, M> {
        Bfae { scoping, store: self.store, env: self.env }
    }

    /// Starts every run from a clone of `store`.
    pub fn with_store<N: Store<Value>>(self, store: N) -> Bfae<S, N> {
        Bfae { scoping: self.scoping, store, env: self.env }
    }

    /// Adds an initial binding.
    pub fn with_binding(self, name: impl Into<Name>, value: impl Into<Value>) -> Self {
        Self { env: self.env.bind(name, value.into()), ..self }
    }

    /// The store that every run starts from.
    pub fn store(&self) -> &M {
        &self.store
    }

    /// Evaluates `program` to its value and the final store.
    pub fn eval_with_store(&self, program: &Expr, run: &mut Run) -> Result<(Value, M)> {
        let mut evaluator =
            Evaluator { scoping: &self.scoping, memory: Memory::new(self.store.clone()) };
        let value = evaluator.eval(&desugar_within(program, run.watch())?, &self.env, run)?;
        Ok((value, evaluator.memory.into_store()))
    }
}

impl<S: Scoping, M: Store<Value>> Language for Bfae<S, M> {
    type Form = Form;
    type Value = Value;

    const LEXICON: Lexicon = parser::LEXICON;

    fn name(&self) -> String {
        variant_name("bfae", &[self.scoping.name(), self.store.name()])
    }

    fn grammar<'t>() -> Rule<'t, Expr> {
        parser::program()
    }

    fn eval(&self, program: &Expr, run: &mut Run) -> Result<Value> {
        self.eval_with_store(program, run).map(|(value, _)| value)
    }

    fn show_core(program: &Expr, view: View) -> String {
        view.show(&desugar(program))
    }

    fn print_core(program: &Expr, view: View, run: &mut Run) -> Result<String> {
        view.print(&desugar_within(program, run.watch())?, run)
    }
}
