use plkit_diagnostics::{Diagnostic, Limits, Result, Span};
use plkit_semantics::{Language, Run, Semantics};
use plkit_syntax::{Lexicon, Node, Occurrence, Role, grammar::Rule};
use plkit_values::Name;

use crate::code::Program;
use crate::{Expr, Field, Form, Value, normalize::normalize, parser, scope};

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
    /// Each as it was written, and with spans that are in no text and tell only which binding it is.
    bindings: Vec<(Node<Field>, Node<Field>)>,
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
        let (name, span) = (name.into(), value.span());
        let nowhere = Span::new(usize::MAX - self.bindings.len(), usize::MAX);
        let placeless = Field { name: name.clone(), value: with_span(&value, nowhere) };
        self.bindings.push((Node::new(Field { name, value }, span), Node::new(placeless, nowhere)));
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
        let has_one_source = run.has_one_source();
        let bindings = self
            .bindings
            .iter()
            .map(|(own, placeless)| if has_one_source { own } else { placeless });
        let resolved = Program::new(bindings, program, run.watch());
        let value = resolved.and_then(|resolved| normalize(&resolved, self.force, run));
        value.map_err(|error| self.placed(error, program, run))
    }
}

impl LazyRec {
    /// `error`, in `program` if it points at a binding.
    fn placed(&self, error: Diagnostic, program: &Expr, run: &Run) -> Diagnostic {
        let Some((span, _)) = error.labels().find(|(span, _)| span.end == usize::MAX) else {
            return error;
        };
        let binding = self.bindings.get(usize::MAX - span.start).map(|(field, _)| &field.name);
        let is_use = |occurrence: &Occurrence| {
            occurrence.role == Role::Free && Some(&occurrence.name) == binding
        };
        let occurrences = scope::occurrences(program, run.watch());
        let site = occurrences
            .into_iter()
            .find(is_use)
            .map_or(program.span(), |occurrence| occurrence.span);
        error.moved_to(site, "the error is inside a binding that this uses")
    }
}

fn with_span(expr: &Expr, span: Span) -> Expr {
    let form = match expr.map_children(|child| with_span(child, span)).form().clone() {
        Form::Record(fields) => {
            Form::Record(fields.iter().map(|field| Node::new(field.form().clone(), span)).collect())
        }
        form => form,
    };
    Node::new(form, span)
}
