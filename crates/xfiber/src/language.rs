use plkit_diagnostics::{Limits, Result};
use plkit_fiber::extension::{Desugarer, call};
use plkit_semantics::internal::with_errors_in;
use plkit_semantics::{
    Interactive, Language, ReplState, Run, Semantics, Setup, View, variant_name,
};
use plkit_syntax::Lexicon;
use plkit_syntax::grammar::{Grammar, Rule};
use plkit_values::{Env, Name, Scoping, Static};

use crate::extension::Steps;
use crate::{Expr, Form, Function, Value, parser};

/// Reads a program.
///
/// ```
/// use plkit_xfiber::{ErrorKind, parse};
///
/// assert!(parse("try throw 41 catch x => x + 1").is_ok());
/// assert_eq!(parse("try 1").unwrap_err().kind(), ErrorKind::Syntax);
/// ```
///
/// # Errors
///
/// A syntax error, or `limit exceeded` if the text is too long or nests too deep.
pub fn parse(source: &str) -> Result<Expr> {
    <XFiber>::parse(source, &Limits::default())
}

/// Evaluates a program under static scoping, in the empty environment and with no handler.
///
/// ```
/// let program = plkit_xfiber::parse("try throw 41 catch x => x + 1")?;
/// assert_eq!(plkit_xfiber::interp(&program)?.to_string(), "42");
/// # Ok::<(), plkit_xfiber::Diagnostic>(())
/// ```
///
/// # Errors
///
/// The first run-time error of the program, or `limit exceeded`. There is no limit on steps, so
/// use [`Language::run`] with [`Limits`] for a program that may never end.
pub fn interp(program: &Expr) -> Result<Value> {
    XFiber::new().eval(program, &mut Run::default())
}

/// X-FIBER with a choice of scoping and of initial bindings. Run it through [`Language`].
///
/// ```
/// use plkit_xfiber::{Dynamic, Language, Limits, XFiber};
///
/// let language = XFiber::new().with_scoping(Dynamic).with_binding("n", 21);
/// let value = language.run("try throw n catch x => x * 2", &Limits::default())?;
/// assert_eq!(value.to_string(), "42");
/// # Ok::<(), plkit_xfiber::Diagnostic>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct XFiber<S = Static> {
    scoping: S,
    env: Env<Value>,
}

impl XFiber {
    /// Static scoping and no bindings.
    pub fn new() -> Self {
        Self::default()
    }
}

impl<S> XFiber<S> {
    /// Changes the scoping.
    pub fn with_scoping<T: Scoping>(self, scoping: T) -> XFiber<T> {
        XFiber { scoping, env: self.env }
    }

    /// Adds an initial binding.
    pub fn with_binding(self, name: impl Into<Name>, value: impl Into<Value>) -> Self {
        Self { env: self.env.bind(name, value.into()), ..self }
    }

    /// Calls `function`, such as one that a program has returned, within the limits of `run`. An error
    /// points into the text that the function's body was written in. The call has no handler and no
    /// continuation around it, even if it is made by a function of the host.
    ///
    /// ```
    /// use plkit_xfiber::{XFiber, Language, Limits, Run, Value};
    ///
    /// let (language, limits) = (XFiber::new(), Limits::default().with_steps(1_000));
    /// let add = language.run("(a, b) => a + b", &limits)?;
    /// let sum = language.call(&add, [1.into(), 2.into()], &mut Run::new(&limits))?;
    /// assert_eq!(sum, Value::from(3));
    /// # Ok::<(), plkit_xfiber::Diagnostic>(())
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
            NoExtension(&self.scoping).run_machine(call, env, run)
        })
    }
}

impl<S: Scoping> Language for XFiber<S> {
    type Form = Form;
    type Value = Value;

    const LEXICON: Lexicon = parser::LEXICON;
    const SEMANTICS: Semantics = Semantics::SmallStep;

    fn name(&self) -> String {
        variant_name("xfiber", &[self.scoping.name()])
    }

    fn grammar<'t>() -> Rule<'t, Expr> {
        Grammar::build(parser::add_forms)
    }

    fn eval(&self, program: &Expr, run: &mut Run) -> Result<Value> {
        let core = Desugarer::new(program, Some(run.limit_checker())).program(program)?;
        let work = |run: &mut Run| NoExtension(&self.scoping).run_machine(&core, &self.env, run);
        if self.env.id() == 0 { work(run) } else { with_errors_in(&core, run, work) }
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

impl<S: Scoping> Interactive for XFiber<S> {
    fn resume(&self, program: &Expr, state: &mut ReplState<Value>, run: &mut Run) -> Result<Value> {
        let core = Desugarer::new(program, Some(run.limit_checker())).program(program)?;
        NoExtension(&self.scoping).run_machine(&core, &state.env, run)
    }

    fn initial_state(&self) -> ReplState<Value> {
        ReplState { env: self.env.clone(), ..ReplState::default() }
    }
}

/// The machine of plain X-FIBER, with a choice of scoping.
struct NoExtension<'a, S>(&'a S);

impl<S: Scoping> Steps for NoExtension<'_, S> {
    type Function = Function;

    const HAS_NO_OTHER_STATE: bool = true;

    fn scoping(&self) -> &impl Scoping {
        self.0
    }
}
