use plkit_diagnostics::{Limits, Result};
use plkit_semantics::{BigStep, Interactive, Language, ReplState, Run, Setup, variant_name};
use plkit_syntax::Lexicon;
use plkit_syntax::grammar::{Grammar, Rule};
use plkit_values::{Env, Name, Scoping, Static};

use crate::{Expr, Form, Value, evaluator::Evaluator, parser};

/// Reads a program.
///
/// ```
/// use plkit_fvae::{ErrorKind, parse};
///
/// assert!(parse("(x => x * 2)(21)").is_ok());
/// assert_eq!(parse("1 +").unwrap_err().kind(), ErrorKind::Syntax);
/// ```
///
/// # Errors
///
/// A syntax error, or `limit exceeded` if the text is too long or nests too deep.
pub fn parse(source: &str) -> Result<Expr> {
    <Fvae>::parse(source, &Limits::default())
}

/// Evaluates a program under static scoping, in the empty environment.
///
/// ```
/// let program = plkit_fvae::parse("(x => x * 2)(21)")?;
/// assert_eq!(plkit_fvae::interp(&program)?.to_string(), "42");
/// # Ok::<(), plkit_fvae::Diagnostic>(())
/// ```
///
/// # Errors
///
/// The first run-time error of the program, or `limit exceeded`. There is no limit on steps, so
/// use [`Language::run`] with [`Limits`] for a program that may never end.
pub fn interp(program: &Expr) -> Result<Value> {
    Fvae::new().eval(program, &mut Run::default())
}

/// FVAE with a choice of scoping and of initial bindings. Run it through [`Language`].
///
/// ```
/// use plkit_fvae::{Dynamic, Language, Limits, Fvae};
///
/// let language = Fvae::new().with_scoping(Dynamic).with_binding("n", 21);
/// let value = language.run("n * 2", &Limits::default())?;
/// assert_eq!(value.to_string(), "42");
/// # Ok::<(), plkit_fvae::Diagnostic>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Fvae<S = Static> {
    scoping: S,
    env: Env<Value>,
}

impl Fvae {
    /// Static scoping and no bindings.
    pub fn new() -> Self {
        Self::default()
    }
}

impl<S> Fvae<S> {
    /// Changes the scoping.
    pub fn with_scoping<T: Scoping>(self, scoping: T) -> Fvae<T> {
        Fvae { scoping, env: self.env }
    }

    /// Adds an initial binding.
    pub fn with_binding(self, name: impl Into<Name>, value: impl Into<Value>) -> Self {
        Self { env: self.env.bind(name, value.into()), ..self }
    }
}

impl<S: Scoping> Language for Fvae<S> {
    type Form = Form;
    type Value = Value;

    const LEXICON: Lexicon = parser::LEXICON;

    fn name(&self) -> String {
        variant_name("fvae", &[self.scoping.name()])
    }

    fn grammar<'t>() -> Rule<'t, Expr> {
        Grammar::build(parser::add_forms)
    }

    fn eval(&self, program: &Expr, run: &mut Run) -> Result<Value> {
        Evaluator { scoping: &self.scoping }.eval_program(program, &self.env, run)
    }

    fn setup(&self) -> Option<Setup> {
        Some(Setup::new(self.name(), &self.scoping, &self.env))
    }
}

impl<S: Scoping> Interactive for Fvae<S> {
    fn resume(&self, program: &Expr, state: &mut ReplState<Value>, run: &mut Run) -> Result<Value> {
        Evaluator { scoping: &self.scoping }.eval(program, &state.env, run)
    }

    fn initial_state(&self) -> ReplState<Value> {
        ReplState { env: self.env.clone(), ..ReplState::default() }
    }
}
