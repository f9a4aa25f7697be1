use plkit_diagnostics::{Limits, Result};
use plkit_semantics::{BigStep, Interactive, Language, ReplState, Run, Setup, View, variant_name};
use plkit_syntax::Lexicon;
use plkit_syntax::grammar::{Grammar, Rule};
use plkit_values::{Env, Name, Scoping, Static};

use crate::{Expr, Form, Value, desugar::Desugarer, evaluator::Evaluator, host::call, parser};

/// Reads a program.
///
/// ```
/// use plkit_fiber::{ErrorKind, parse};
///
/// assert!(parse("(42, true)._1").is_ok());
/// assert_eq!(parse("(1,").unwrap_err().kind(), ErrorKind::Syntax);
/// ```
///
/// # Errors
///
/// A syntax error, or `limit exceeded` if the text is too long or nests too deep.
pub fn parse(source: &str) -> Result<Expr> {
    <Fiber>::parse(source, &Limits::default())
}

/// Evaluates a program under static scoping, in the empty environment.
///
/// ```
/// let program = plkit_fiber::parse("(42, true)._1")?;
/// assert_eq!(plkit_fiber::interp(&program)?.to_string(), "42");
/// # Ok::<(), plkit_fiber::Diagnostic>(())
/// ```
///
/// # Errors
///
/// The first run-time error of the program, or `limit exceeded`. There is no limit on steps, so
/// use [`Language::run`] with [`Limits`] for a program that may never end.
pub fn interp(program: &Expr) -> Result<Value> {
    Fiber::new().eval(program, &mut Run::default())
}

/// FIBER with a choice of scoping and of initial bindings. Run it through [`Language`].
///
/// ```
/// use plkit_fiber::{Dynamic, Language, Limits, Fiber};
///
/// let language = Fiber::new().with_scoping(Dynamic).with_binding("n", 21);
/// let value = language.run("(n, n < 30)", &Limits::default())?;
/// assert_eq!(value.to_string(), "(21, true)");
/// # Ok::<(), plkit_fiber::Diagnostic>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Fiber<S = Static> {
    scoping: S,
    env: Env<Value>,
}

impl Fiber {
    /// Static scoping and no bindings.
    pub fn new() -> Self {
        Self::default()
    }
}

impl<S> Fiber<S> {
    /// Changes the scoping.
    pub fn with_scoping<T: Scoping>(self, scoping: T) -> Fiber<T> {
        Fiber { scoping, env: self.env }
    }

    /// Adds an initial binding.
    pub fn with_binding(self, name: impl Into<Name>, value: impl Into<Value>) -> Self {
        Self { env: self.env.bind(name, value.into()), ..self }
    }

    /// Calls `function`, such as one that a program has returned, within the limits of `run`. An error
    /// points into the text that the function's body was written in.
    ///
    /// ```
    /// use plkit_fiber::{Fiber, Language, Limits, Run, Value};
    ///
    /// let (language, limits) = (Fiber::new(), Limits::default().with_steps(1_000));
    /// let add = language.run("(a, b) => a + b", &limits)?;
    /// let sum = language.call(&add, [1.into(), 2.into()], &mut Run::new(&limits))?;
    /// assert_eq!(sum, Value::from(3));
    /// # Ok::<(), plkit_fiber::Diagnostic>(())
    /// ```
    ///
    /// # Errors
    ///
    /// `not a function`, `wrong number of arguments`, an error of the function's body, or `limit exceeded`.
    pub fn call(
        &self,
        function: &Value,
        arguments: impl IntoIterator<Item = Value>,
        run: &mut Run,
    ) -> Result<Value>
    where
        S: Scoping,
    {
        call(function, arguments, &self.env, run, |call, env, run| {
            Evaluator { scoping: &self.scoping }.eval(call, env, run)
        })
    }
}

impl<S: Scoping> Language for Fiber<S> {
    type Form = Form;
    type Value = Value;

    const LEXICON: Lexicon = parser::LEXICON;

    fn name(&self) -> String {
        variant_name("fiber", &[self.scoping.name()])
    }

    fn grammar<'t>() -> Rule<'t, Expr> {
        Grammar::build(parser::add_forms)
    }

    fn eval(&self, program: &Expr, run: &mut Run) -> Result<Value> {
        let core = Desugarer::new(program, Some(run.limit_checker())).program(program)?;
        Evaluator { scoping: &self.scoping }.eval_program(&core, &self.env, run)
    }

    fn show_core(program: &Expr, view: View) -> String {
        view.show(&Desugarer::new(program, None).printable().expr(program))
    }

    fn print_core(program: &Expr, view: View, run: &mut Run) -> Result<String> {
        view.print(
            &Desugarer::new(program, Some(run.limit_checker())).printable().program(program)?,
            run,
        )
    }

    fn setup(&self) -> Option<Setup> {
        Some(Setup::new(self.name(), &self.scoping, &self.env))
    }
}

impl<S: Scoping> Interactive for Fiber<S> {
    fn resume(&self, program: &Expr, state: &mut ReplState<Value>, run: &mut Run) -> Result<Value> {
        let core = Desugarer::new(program, Some(run.limit_checker())).program(program)?;
        Evaluator { scoping: &self.scoping }.eval(&core, &state.env, run)
    }

    fn initial_state(&self) -> ReplState<Value> {
        ReplState { env: self.env.clone(), ..ReplState::default() }
    }
}
