use plkit_diagnostics::{Diagnostic, ErrorKind, Result};
use plkit_fiber::extension::Desugarer;
use plkit_fiber::{Expr, Fiber, Form};
use plkit_semantics::{Language, Run, Setup, View, variant_name};
use plkit_syntax::{Lexicon, grammar::Rule};
use plkit_values::Name;
use plkit_xfiber::XFiber;

use crate::value::hide_functions;
use crate::{Dialect, Value, compile::compile, machine};

/// Evaluates a program of FIBER or of X-FIBER, in the empty environment.
pub fn interp<X: Dialect>(program: &Expr<X>) -> Result<Value> {
    eval(&X::Rules::default(), program, &mut Run::default())
}

/// The engine as a [`Language`], for runs with limits. `L` is `Fiber` or `XFiber`. It tells an
/// observer nothing. A run that it cannot do, as under dynamic scoping, goes to the rules of `L`.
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

impl<X: Dialect, L: Language<Form = Form<X>> + Default> Language for Vm<L> {
    type Form = Form<X>;
    type Value = Value;

    const LEXICON: Lexicon = L::LEXICON;

    fn name(&self) -> String {
        variant_name(&self.with_rules(L::name), &["vm"])
    }

    fn grammar<'t>() -> Rule<'t, Expr<X>> {
        L::grammar()
    }

    fn eval(&self, program: &Expr<X>, run: &mut Run) -> Result<Value> {
        self.with_rules(|rules| eval(rules, program, run))
    }

    fn show_core(program: &Expr<X>, view: View) -> String {
        L::show_core(program, view)
    }

    fn print_core(program: &Expr<X>, view: View, run: &mut Run) -> Result<String> {
        L::print_core(program, view, run)
    }

    fn setup(&self) -> Option<Setup> {
        self.with_rules(L::setup)
    }
}

fn eval<X: Dialect>(
    rules: &impl Language<Form = Form<X>>,
    program: &Expr<X>,
    run: &mut Run,
) -> Result<Value> {
    let setup = rules.setup();
    let bindings =
        setup.as_ref().and_then(Setup::static_bindings::<plkit_fiber::Value<X::Function>>);
    // Arithmetic within a machine word is not held to the limit on integers.
    if let Some(bindings) = bindings
        && run.limits().integer_bits >= u64::from(i64::BITS)
    {
        let core = Desugarer::new(program, Some(run.watch())).program(program)?;
        if let Some((code, heap)) = compile::<X>(&core, bindings, run.watch()) {
            drop(core);
            return machine::run(&code, heap, program.span(), run);
        }
        run.watch().verdict()?;
    }
    let value = hide_functions(&rules.eval(program, run)?, run.watch());
    run.watch().verdict()?;
    value.ok_or_else(|| {
        let detail = format!("the VM cannot run {}, whose values are not FIBER's", rules.name());
        Diagnostic::new(ErrorKind::InvalidOperation, detail, program.span())
    })
}
