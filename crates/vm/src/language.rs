use std::marker::PhantomData;

use plkit_diagnostics::{Diagnostic, ErrorKind, Result};
use plkit_fiber::extend::Desugarer;
use plkit_fiber::{Expr, Form};
use plkit_semantics::{Language, Run, Setup, View, variant_name};
use plkit_syntax::{Lexicon, grammar::Rule};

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
pub struct Vm<L>(PhantomData<L>);

impl<L> Vm<L> {
    /// The engine for `L`.
    pub fn new() -> Self {
        Self(PhantomData)
    }
}

impl<X: Dialect, L: Language<Form = Form<X>> + Default> Language for Vm<L> {
    type Form = Form<X>;
    type Value = Value;

    const LEXICON: Lexicon = L::LEXICON;

    fn name(&self) -> String {
        variant_name(&L::default().name(), &["vm"])
    }

    fn grammar<'t>() -> Rule<'t, Expr<X>> {
        L::grammar()
    }

    fn eval(&self, program: &Expr<X>, run: &mut Run) -> Result<Value> {
        eval(&L::default(), program, run)
    }

    fn show_core(program: &Expr<X>, view: View) -> String {
        L::show_core(program, view)
    }

    fn print_core(program: &Expr<X>, view: View, run: &mut Run) -> Result<String> {
        L::print_core(program, view, run)
    }

    fn setup(&self) -> Option<Setup> {
        L::default().setup()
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
    if bindings.is_some_and(|env| env.id() == 0)
        && run.limits().integer_bits >= u64::from(i64::BITS)
    {
        let core = Desugarer::new(program, Some(run.watch())).program(program)?;
        if let Ok(code) = compile::<X>(&core, run.watch()) {
            drop(core);
            return machine::run(&code, program.span(), run);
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
