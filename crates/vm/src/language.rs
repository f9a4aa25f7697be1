use plkit_diagnostics::{Diagnostic, ErrorKind, Result};
use plkit_fiber::{Expr, Fiber};
use plkit_semantics::{Language, Run, Setup, View, variant_name};
use plkit_syntax::{Lexicon, Node, grammar::Rule};
use plkit_values::Name;
use plkit_xfiber::XFiber;

use crate::dialect::sealed::Forms;
use crate::{Dialect, Value};

/// Evaluates a program of FIBER or of X-FIBER, in the empty environment.
///
/// # Errors
///
/// The first run-time error of the program, or `limit exceeded`.
///
/// ```
/// let program = plkit_fiber::parse("def f(n) = if (n < 1) 0 else n + f(n - 1); f(100)")?;
/// assert_eq!(plkit_vm::interp(&program)?.to_string(), "5050");
/// # Ok::<(), plkit_fiber::Diagnostic>(())
/// ```
pub fn interp<X: Dialect>(program: &Expr<X>) -> Result<Value> {
    eval(&X::Rules::default(), program, &mut Run::default())
}

/// The engine as a [`Language`], for runs with limits. `L` is `Fvae`, `Bfae`, `Fiber`, `XFiber` or `LazyRec`.
/// It tells an observer nothing. A run that it cannot do, as under dynamic scoping or with a store
/// other than the default one, goes to the rules of `L`.
///
/// ```
/// use plkit_fiber::{Fiber, Language, Limits};
///
/// let limits = Limits::default().with_steps(1_000);
/// assert!(plkit_vm::Vm::<Fiber>::new().run("def f() = f(); f()", &limits).is_err());
/// ```
#[derive(Clone, Debug, Default)]
pub struct Vm<L>(Option<L>);

impl<L> Vm<L> {
    /// The engine for `L`.
    pub fn new() -> Self {
        Self(None)
    }
}

/// The engine for a language that has been given a scoping or bindings.
impl<L> From<L> for Vm<L> {
    fn from(rules: L) -> Self {
        Self(Some(rules))
    }
}

impl<S: Default> Vm<Fiber<S>> {
    /// Adds an initial binding. A program that uses one with a function in it goes to the rules.
    pub fn with_binding(self, name: impl Into<Name>, value: impl Into<plkit_fiber::Value>) -> Self {
        self.0.unwrap_or_default().with_binding(name, value).into()
    }
}

impl<S: Default> Vm<XFiber<S>> {
    /// Adds an initial binding. A program that uses one with a function in it goes to the rules.
    pub fn with_binding(
        self,
        name: impl Into<Name>,
        value: impl Into<plkit_xfiber::Value>,
    ) -> Self {
        self.0.unwrap_or_default().with_binding(name, value).into()
    }
}

impl<L: Default> Vm<L> {
    fn with_rules<T>(&self, ask: impl FnOnce(&L) -> T) -> T {
        match &self.0 {
            Some(rules) => ask(rules),
            None => ask(&L::default()),
        }
    }
}

impl<L: Language<Form: Forms> + Default> Language for Vm<L> {
    type Form = L::Form;
    type Value = <L::Form as Forms>::Value;

    const LEXICON: Lexicon = L::LEXICON;

    fn name(&self) -> String {
        variant_name(&self.with_rules(L::name), &["vm"])
    }

    fn grammar<'t>() -> Rule<'t, Node<L::Form>> {
        L::grammar()
    }

    fn eval(&self, program: &Node<L::Form>, run: &mut Run) -> Result<Self::Value> {
        self.with_rules(|rules| eval(rules, program, run))
    }

    fn show_core(program: &Node<L::Form>, view: View) -> String {
        L::show_core(program, view)
    }

    fn print_core(program: &Node<L::Form>, view: View, run: &mut Run) -> Result<String> {
        L::print_core(program, view, run)
    }

    fn setup(&self) -> Option<Setup> {
        self.with_rules(L::setup)
    }
}

fn eval<F: Forms>(
    rules: &impl Language<Form = F>,
    program: &Node<F>,
    run: &mut Run,
) -> Result<F::Value> {
    // Arithmetic within a machine word is not held to the limit on integers.
    if let Some(setup) = rules.setup().filter(|_| run.limits().integer_bits >= u64::from(i64::BITS))
        && let Some(value) = F::execute(program, rules, &setup, run)?
    {
        return Ok(value);
    }
    run.limit_checker().verdict()?;
    let value = F::adopt(&rules.eval(program, run)?, run.limit_checker());
    run.limit_checker().verdict()?;
    value.ok_or_else(|| {
        let detail = format!("the VM cannot run {}, which has values of its own", rules.name());
        Diagnostic::new(ErrorKind::InvalidOperation, detail, program.span())
    })
}
