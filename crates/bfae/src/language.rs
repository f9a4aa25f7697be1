use std::any::Any;

use plkit_diagnostics::{Limits, Result};
use plkit_semantics::{BigStep, Interactive, Language, ReplState, Run, Setup, View, variant_name};
use plkit_syntax::Lexicon;
use plkit_syntax::grammar::{Grammar, Rule};
use plkit_values::{Env, Memory, Name, PersistentStore, Scoping, Static, Store};

use crate::desugar::{desugar, desugar_within};
use crate::{Expr, Form, Value, evaluator::Evaluator, parser};

/// Reads a program.
///
/// ```
/// use plkit_bfae::{ErrorKind, parse};
///
/// assert!(parse("Box(42).get").is_ok());
/// assert_eq!(parse("Box(").unwrap_err().kind(), ErrorKind::Syntax);
/// ```
///
/// # Errors
///
/// A syntax error, or `limit exceeded` if the text is too long or nests too deep.
pub fn parse(source: &str) -> Result<Expr> {
    <Bfae>::parse(source, &Limits::default())
}

/// Evaluates a program under static scoping, in the empty environment and the empty store.
///
/// ```
/// let program = plkit_bfae::parse("Box(42).get")?;
/// assert_eq!(plkit_bfae::interp(&program)?.to_string(), "42");
/// # Ok::<(), plkit_bfae::Diagnostic>(())
/// ```
///
/// # Errors
///
/// The first run-time error of the program, or `limit exceeded`. There is no limit on steps, so
/// use [`Language::run`] with [`Limits`] for a program that may never end.
pub fn interp(program: &Expr) -> Result<Value> {
    Bfae::new().eval(program, &mut Run::default())
}

/// BFAE with a choice of scoping, store and initial bindings. Run it through [`Language`].
///
/// ```
/// use plkit_bfae::{Dynamic, Language, Limits, Bfae};
///
/// let language = Bfae::new().with_scoping(Dynamic).with_binding("n", 21);
/// let value = language.run("Box(n).get", &Limits::default())?;
/// assert_eq!(value.to_string(), "21");
/// # Ok::<(), plkit_bfae::Diagnostic>(())
/// ```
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
    ///
    /// ```
    /// use plkit_bfae::{Bfae, Run, Store, parse};
    ///
    /// let (_, store) = Bfae::new().eval_with_store(&parse("Box(Box(1))")?, &mut Run::default())?;
    /// assert_eq!(store.len(), 2);
    /// # Ok::<(), plkit_bfae::Diagnostic>(())
    /// ```
    ///
    /// # Errors
    ///
    /// The first run-time error of the program, or `limit exceeded`.
    pub fn eval_with_store(&self, program: &Expr, run: &mut Run) -> Result<(Value, M)> {
        let (value, store) = self.eval_from(self.store.clone(), program, run);
        Ok((value?, store))
    }

    /// Evaluates `program` in `store`, in the place of its own. After an error, `store` is as the
    /// program left it.
    ///
    /// # Errors
    ///
    /// The first run-time error of the program, or `limit exceeded`.
    pub fn eval_in(&self, store: &mut M, program: &Expr, run: &mut Run) -> Result<Value> {
        let value;
        (value, *store) =
            self.eval_from(std::mem::replace(store, self.store.clone()), program, run);
        value
    }

    fn eval_from(&self, store: M, program: &Expr, run: &mut Run) -> (Result<Value>, M) {
        let mut memory = Memory::new(store);
        let mut evaluator = Evaluator { scoping: &self.scoping, memory: &mut memory };
        let core = desugar_within(program, run.limit_checker());
        let value = core.and_then(|core| evaluator.eval_program(&core, &self.env, run));
        (value, memory.into_store())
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
        Grammar::build(parser::add_forms)
    }

    fn eval(&self, program: &Expr, run: &mut Run) -> Result<Value> {
        self.eval_with_store(program, run).map(|(value, _)| value)
    }

    fn show_core(program: &Expr, view: View) -> String {
        view.show(&desugar(program))
    }

    fn print_core(program: &Expr, view: View, run: &mut Run) -> Result<String> {
        view.print(&desugar_within(program, run.limit_checker())?, run)
    }

    /// No other engine can do what a store of one's own choice does.
    fn setup(&self) -> Option<Setup> {
        let is_default = (&self.store as &dyn Any).is::<PersistentStore<Value>>();
        is_default.then(|| Setup::new(self.name(), &self.scoping, &self.env))
    }
}

impl<S: Scoping> Interactive for Bfae<S> {
    fn resume(&self, program: &Expr, state: &mut ReplState<Value>, run: &mut Run) -> Result<Value> {
        let core = desugar_within(program, run.limit_checker())?;
        Evaluator { scoping: &self.scoping, memory: &mut state.memory }.eval(&core, &state.env, run)
    }

    fn initial_state(&self) -> ReplState<Value> {
        ReplState { env: self.env.clone(), memory: Memory::new(self.store.clone()) }
    }
}
