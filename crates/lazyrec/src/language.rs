use plkit_diagnostics::{Limits, Result};
use plkit_semantics::{Language, Run, Semantics};
use plkit_syntax::{Lexicon, Node, grammar::Rule};
use plkit_values::{Env, Group, Name};

use crate::thunk::Thunk;
use crate::value::{Head, Operation, Whnf};
use crate::{Expr, Field, Form, Value, normalize::normalize, parser};

/// Reads a program.
pub fn parse(source: &str) -> Result<Expr> {
    LazyRec::parse(source, &Limits::default())
}

/// Reduces a program as far as possible, with only the predefined operations in scope.
pub fn interp(program: &Expr) -> Result<Value> {
    LazyRec::new().eval(program, &mut Run::default())
}

/// LazyRec with a choice of forcing and of initial bindings. Run it through [`Language`].
#[derive(Clone, Debug, Default)]
pub struct LazyRec {
    force: Option<usize>,
    bindings: Vec<Node<Field>>,
}

impl LazyRec {
    /// No forcing and no bindings.
    pub fn new() -> Self {
        Self::default()
    }

    /// Also evaluates the fields of a resulting record, and of the records in those. After so many
    /// `records`, or where one contains itself, [`ELIDED`](crate::ELIDED) stands for the rest.
    pub fn with_force(self, records: usize) -> Self {
        Self { force: Some(records), ..self }
    }

    /// Adds an initial binding. Like a field it is lazy, and sees itself and the earlier ones.
    pub fn with_binding(mut self, name: impl Into<Name>, value: Expr) -> Self {
        let span = value.span();
        self.bindings.push(Node::new(Field { name: name.into(), value }, span));
        self
    }
}

impl Language for LazyRec {
    type Form = Form;
    type Value = Value;

    const LEXICON: Lexicon = parser::LEXICON;
    const SEMANTICS: Semantics = Semantics::SmallStep;

    fn name(&self) -> String {
        if self.force.is_some() { "lazyrec:force" } else { "lazyrec" }.into()
    }

    fn grammar<'t>() -> Rule<'t, Expr> {
        parser::program()
    }

    fn eval(&self, program: &Expr, run: &mut Run) -> Result<Value> {
        let predefine =
            |it: Operation| (it.name().into(), Thunk::done(Whnf::spine(Head::Operation(it), [])));
        let predefined = Env::new().bind_group(&Group::new(Operation::ALL.map(predefine)));
        let bind =
            |env: Env<_>, field: &Node<Field>| env.bind(&field.name, Thunk::field(field, &env));
        normalize(program, &self.bindings.iter().fold(predefined, bind), self.force, run)
    }
}
