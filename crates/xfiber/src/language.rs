use plkit_diagnostics::{Limits, Result};
use plkit_fiber::extend::Desugarer;
use plkit_semantics::{Language, Run, Semantics, Setup, View, variant_name};
use plkit_syntax::{Lexicon, grammar::Rule};
use plkit_values::{Env, Name, Scoping, Static};

use crate::{Expr, Form, Value, eval, parser};

/// Reads a program.
pub fn parse(source: &str) -> Result<Expr> {
    <XFiber>::parse(source, &Limits::default())
}

/// Evaluates a program under static scoping, in the empty environment and with no handler.
pub fn interp(program: &Expr) -> Result<Value> {
    XFiber::new().eval(program, &mut Run::default())
}

/// X-FIBER with a choice of scoping and of initial bindings. Run it through [`Language`].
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
        parser::program()
    }

    fn eval(&self, program: &Expr, run: &mut Run) -> Result<Value> {
        let core = Desugarer::new(program, Some(run.watch())).program(program)?;
        eval::eval(core, &self.env, &self.scoping, run)
    }

    fn show_core(program: &Expr, view: View) -> String {
        view.show(&Desugarer::new(program, None).printable().expr(program))
    }

    fn print_core(program: &Expr, view: View, run: &mut Run) -> Result<String> {
        view.print(&Desugarer::new(program, Some(run.watch())).printable().program(program)?, run)
    }

    fn setup(&self) -> Option<Setup> {
        Some(Setup::new(self.name(), &self.scoping, &self.env))
    }
}
