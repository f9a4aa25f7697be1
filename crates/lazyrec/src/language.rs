use plkit_diagnostics::{Diagnostic, Limits, Result, Span};
use plkit_semantics::{Language, Run, Semantics, Setup};
use plkit_syntax::{Lexicon, Node, Occurrence, Role, grammar::Rule};
use plkit_values::{Env, Name, Static};

use crate::evaluator::{evaluate, operations};
use crate::thunk::Thunks;
use crate::{Expr, Field, Form, Value, parser, scope};

/// Reads a program.
///
/// ```
/// use plkit_lazyrec::{ErrorKind, parse};
///
/// assert!(parse("(x -> mult x 2) 21").is_ok());
/// assert_eq!(parse("x ->").unwrap_err().kind(), ErrorKind::Syntax);
/// ```
///
/// # Errors
///
/// A syntax error, or `limit exceeded` if the text is too long or nests too deep.
pub fn parse(source: &str) -> Result<Expr> {
    LazyRec::parse(source, &Limits::default())
}

/// Reduces a program as far as possible, with only the predefined operations in scope.
///
/// ```
/// let program = plkit_lazyrec::parse("(x -> mult x 2) 21")?;
/// assert_eq!(plkit_lazyrec::interp(&program)?.to_string(), "42");
/// # Ok::<(), plkit_lazyrec::Diagnostic>(())
/// ```
///
/// # Errors
///
/// The first run-time error of the program, or `limit exceeded`. There is no limit on steps, so
/// use [`Language::run`] with [`Limits`] for a program that may never end.
pub fn interp(program: &Expr) -> Result<Value> {
    LazyRec::new().eval(program, &mut Run::default())
}

/// LazyRec with a choice of forcing and of initial bindings. Run it through [`Language`].
///
/// This is the plain evaluator, which mirrors the specification. `plkit_vm::Vm<LazyRec>` gives the
/// same results in less time and memory.
///
/// ```
/// use plkit_lazyrec::{Language, LazyRec, Limits, parse};
///
/// let language = LazyRec::new().with_binding("double", parse("x -> mult 2 x")?);
/// assert_eq!(language.run("double 21", &Limits::default())?.to_string(), "42");
/// # Ok::<(), plkit_lazyrec::Diagnostic>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct LazyRec {
    pub(crate) force: Option<usize>,
    /// Each as it was written, and with spans that are in no text and tell only which binding it is.
    bindings: Vec<(Node<Field>, Node<Field>)>,
}

/// What an engine is to do besides evaluating the program.
pub struct Job {
    /// The initial bindings. Each sees itself and the earlier ones.
    pub bindings: Vec<Node<Field>>,
    /// How many records of the result have their fields evaluated, if any have.
    pub forced_records: Option<usize>,
}

/// Lets `engine` evaluate `program` as `language` says. An error in an initial binding is moved to
/// the place where `program` uses that binding.
pub fn eval_with(
    language: &LazyRec,
    program: &Expr,
    run: &mut Run,
    engine: impl FnOnce(Job, &mut Run) -> Result<Value>,
) -> Result<Value> {
    let mut bindings = Vec::new();
    for (written, placeless) in &language.bindings {
        let binding = if run.has_one_source() { written } else { placeless };
        bindings.push(binding.clone());
    }
    let result = engine(Job { bindings, forced_records: language.force }, run);
    result.map_err(|error| language.placed(error, program, run))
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
        let name = name.into();
        let span = value.span();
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
        eval_with(self, program, run, |job, run| {
            let mut thunks = Thunks::default();
            let mut env = operations(&thunks);
            for binding in &job.bindings {
                env = env.bind(&binding.name, thunks.field(binding, &env));
            }
            evaluate(program, &env, &mut thunks, job.forced_records, run)
        })
    }

    fn setup(&self) -> Option<Setup> {
        // Each call of `with_binding` makes a new node, so the last one identifies all the bindings.
        let bindings = self.bindings.last().map(|(field, _)| field.identity());
        let variant = format!("lazyrec, force {:?}, bindings {bindings:?}", self.force);
        Some(Setup::new(variant, &Static, &Env::<Expr>::new()))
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
        let occurrences = scope::occurrences(program, run.limit_checker());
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
