//! Calls between a Rust program and the programs that it runs.

use plkit_diagnostics::Result;
use plkit_semantics::internal::with_errors_in;
use plkit_semantics::{Notation, Run};
use plkit_values::{Env, Name};

use crate::closure::{Callable, Host};
use crate::{Core, CoreForm, Lambda, Value};

impl<F: Callable> Value<F> {
    /// A function of so many `parameters` that runs Rust code. It gets the run, so that it can call
    /// its arguments under the same limits. Its error is shown at the call.
    ///
    /// ```
    /// use plkit_fiber::{Fiber, Language, Limits, Value};
    ///
    /// let abs = Value::host(1, |arguments, _| Ok(i64::try_from(&arguments[0])?.abs().into()));
    /// let fiber = Fiber::new().with_binding("abs", abs);
    /// assert_eq!(fiber.run("abs(-3) + 1", &Limits::default())?, Value::from(4));
    /// assert!(fiber.run("abs(Nil)", &Limits::default()).is_err());
    /// # Ok::<(), plkit_fiber::Diagnostic>(())
    /// ```
    pub fn host(
        parameters: usize,
        function: impl Fn(&[Self], &mut Run) -> Result<Self> + 'static,
    ) -> Self {
        let body = CoreForm::Id("‹host›".into()).into();
        let lambda = Lambda { params: (1..=parameters).map(numbered).collect(), body };
        Self::closure(&lambda, &Env::carrying(Box::new(function) as Host<F>))
    }
}

/// Calls `function` from a place with the bindings `caller`, by way of a language's `eval`. An error
/// points into the function's own body.
///
/// # Errors
///
/// `not a function`, `wrong number of arguments`, an error of the function's body, or `limit exceeded`.
pub fn call<F: Callable>(
    function: &Value<F>,
    arguments: impl IntoIterator<Item = Value<F>>,
    caller: &Env<Value<F>>,
    run: &mut Run,
    eval: impl FnOnce(&Core<F::Core>, &Env<Value<F>>, &mut Run) -> Result<Value<F>>,
) -> Result<Value<F>> {
    let body = function
        .as_closure()
        .map_or_else(|| CoreForm::Nil.into(), |closure| closure.lambda.body.clone());
    let here = |form| Core::new(form, body.span());
    let mut env = caller.bind(numbered(0), function.clone());
    let variable = |(argument, number)| {
        env = env.bind(numbered(number), argument);
        here(CoreForm::Id(numbered(number)))
    };
    let arguments = arguments.into_iter().zip(1..).map(variable).collect();
    let call = here(CoreForm::App(here(CoreForm::Id(numbered(0))), arguments));
    with_errors_in(&body, run, |run| eval(&call, &env, run))
}

/// A name that no text can have.
fn numbered(number: usize) -> Name {
    Notation::subscripted('v', number).into()
}
