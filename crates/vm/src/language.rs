use std::marker::PhantomData;

use plkit_diagnostics::Result;
use plkit_fiber::extend::Desugarer;
use plkit_fiber::{Expr, Form};
use plkit_semantics::{Language, Run, View, variant_name};
use plkit_syntax::{Lexicon, grammar::Rule};

use crate::{Dialect, Value, compile::compile, machine};

/// Evaluates a program of FIBER or of X-FIBER, in the empty environment.
pub fn interp<X: Dialect>(program: &Expr<X>) -> Result<Value> {
    eval(program, &mut Run::default())
}

/// The engine as a [`Language`], for runs with limits. `L` is `Fiber` or `XFiber`. It tells an
/// observer nothing.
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
        eval(program, run)
    }

    fn show_core(program: &Expr<X>, view: View) -> String {
        L::show_core(program, view)
    }
}

fn eval<X: Dialect>(program: &Expr<X>, run: &mut Run) -> Result<Value> {
    // Arithmetic within a machine word is not held to the limit on integers.
    let may_compile = run.limits().integer_bits >= u64::from(i64::BITS);
    match may_compile.then(|| compile::<X>(&Desugarer::default().expr(program))) {
        Some(Ok(code)) => machine::run(&code, program.span(), run),
        _ => X::by_the_rules(program, run),
    }
}
