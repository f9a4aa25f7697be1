//! The definitions of a REPL, which keep their values from one input to the next.

use std::cell::RefCell;
use std::rc::Rc;

use plkit_diagnostics::Result;
use plkit_semantics::{Language, Run, Semantics};
use plkit_syntax::{Lexicon, Node, grammar::Rule};
use plkit_values::Stack;

use crate::evaluator::{evaluate, operations};
use crate::language::LazyRec;
use crate::thunk::{Env, Thunks};
use crate::tree::{Expr, Field, Form};

/// LazyRec with definitions that outlive a run. Each is computed when a program first needs it, and
/// keeps its value for later programs. Clones share those values.
///
/// A run that fails keeps only the integers that it has computed, and so does the part of a run
/// that reduces inside a function of its result.
///
/// The definitions and the programs count as parts of one text, so an error may point into either.
#[derive(Clone)]
pub(crate) struct Definitions {
    env: Env,
    thunks: Rc<RefCell<Thunks>>,
    /// The last one is on top.
    fields: Stack<Node<Field>>,
    forced_records: Option<usize>,
}

impl Definitions {
    /// No definitions, and no forcing.
    pub(crate) fn new() -> Self {
        let thunks = Thunks::default();
        Self {
            env: operations(&thunks),
            thunks: Rc::new(RefCell::new(thunks)),
            fields: Stack::default(),
            forced_records: None,
        }
    }

    /// Adds a definition. Like a field of a record, it sees itself and the earlier ones.
    pub(crate) fn with_field(mut self, field: Node<Field>) -> Self {
        let thunk = self.thunks.borrow().field(&field, &self.env);
        self.env = self.env.bind(&field.name, thunk);
        self.fields.push(field);
        self
    }

    /// Forces so many records of a result, or none.
    pub(crate) fn with_forced_records(self, forced_records: Option<usize>) -> Self {
        Self { forced_records, ..self }
    }

    /// The latest definition of `name`.
    pub(crate) fn field(&self, name: &str) -> Option<Node<Field>> {
        self.env.get(name)?.field().cloned()
    }

    /// A copy in which no definition is computed. A trace then shows all the work.
    pub(crate) fn uncomputed(&self) -> Self {
        let mut fields = Vec::from_iter(self.fields.iter().cloned());
        fields.reverse();
        let empty = Self { forced_records: self.forced_records, ..Self::new() };
        fields.into_iter().fold(empty, Self::with_field)
    }
}

impl Language for Definitions {
    type Form = Form;
    type Value = Expr;

    const LEXICON: Lexicon = LazyRec::LEXICON;
    const SEMANTICS: Semantics = LazyRec::SEMANTICS;

    fn name(&self) -> String {
        match self.forced_records {
            Some(records) => LazyRec::new().with_force(records).name(),
            None => LazyRec::new().name(),
        }
    }

    fn grammar<'t>() -> Rule<'t, Expr> {
        LazyRec::grammar()
    }

    fn eval(&self, program: &Expr, run: &mut Run) -> Result<Expr> {
        // Taking the thunks out, and not borrowing them, lets an observer use these definitions too.
        let mut thunks = self.thunks.take();
        let result = evaluate(program, &self.env, &mut thunks, self.forced_records, run);
        self.thunks.replace(thunks);
        result
    }
}
