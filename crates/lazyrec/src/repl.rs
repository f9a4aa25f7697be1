//! The REPL backend. It parses an input as a program or as fields, and leaves the evaluation to
//! [`Definitions`].

use std::rc::Rc;

use plkit_diagnostics::{Limits, Result, brief};
use plkit_semantics::internal::{
    Backend, Change, Input, Outline, ProgramContext, Reply, SavedState, wrap_backend,
};
use plkit_semantics::{Language, ReplBackend, Run, Variant};
use plkit_syntax::Node;
use plkit_syntax::grammar::{IterParser, Parser, Rule, committed, name, node, token};
use plkit_values::Name;

use crate::definitions::Definitions;
use crate::language::LazyRec;
use crate::tree::{Expr, Field, Form};

impl LazyRec {
    /// The backend of a REPL that forces results as this language does. Each definition is computed
    /// at most once, and only if an input needs it. The REPL starts without the initial bindings.
    pub fn repl_backend(&self) -> ReplBackend {
        wrap_backend(LazyBackend { forced_records: self.force })
    }
}

struct LazyBackend {
    forced_records: Option<usize>,
}

struct ParsedInput {
    tree: Expr,
    /// It is false for fields without braces, such as `x = 1`. The tree is then their record.
    is_program: bool,
}

impl Backend for LazyBackend {
    fn outline(&self, input: Input<'_>, limits: &Limits) -> Result<Outline> {
        let ParsedInput { tree, is_program } = parse(input, limits)?;
        Ok(Outline { is_program, uses: tree.free_names() })
    }

    fn enter(&self, saved: &SavedState, input: Input<'_>, limits: &Limits) -> Reply {
        let mut run = Run::new(limits);
        let definitions = self.definitions(saved);
        let ParsedInput { tree, is_program } = match parse(input, limits) {
            Ok(parsed) => parsed,
            Err(error) => return error.into(),
        };
        let is_record = matches!(tree.form(), Form::Record(_));
        let records =
            if is_record || input.is_loaded { leading_records(&tree) } else { Vec::new() };
        let fields = Vec::from_iter(records.iter().flat_map(fields_of).cloned());

        let lines = match (is_program, is_record) {
            (false, _) => Ok(fields.iter().map(show).collect()),
            // A record that is not forced prints as it was written, without the earlier definitions.
            (true, true) if self.forced_records.is_none() => {
                evaluate(&Definitions::new(), &tree, &mut run).map(|value| vec![value])
            }
            (true, true) => evaluate(&definitions, &tree, &mut run).map(|value| vec![value]),
            (true, false) => evaluate(&definitions, &tree, &mut run)
                .map(|value| fields.iter().map(show).chain([value]).collect()),
        };
        if fields.is_empty() || (is_record && lines.is_err()) {
            return Reply { lines, change: None };
        }

        let mut change = change_of(&fields);
        if !is_record {
            change.definitions_end = records.last().map(|record| record.span().end);
        }
        let definitions = fields.into_iter().fold(definitions, Definitions::with_field);
        Reply { lines, change: Some((Rc::new(definitions), change)) }
    }

    fn variant(&self, saved: &SavedState) -> Variant {
        Variant::new(self.definitions(saved).uncomputed())
    }

    fn describe(&self, saved: &SavedState, names: &[Name]) -> Vec<String> {
        let definitions = self.definitions(saved);
        let fields = names.iter().filter_map(|name| definitions.field(name));
        fields.map(|field| show(&field)).collect()
    }
}

impl LazyBackend {
    fn definitions(&self, saved: &SavedState) -> Definitions {
        let saved = saved.as_ref().and_then(|saved| saved.downcast_ref::<Definitions>());
        let definitions = saved.cloned().unwrap_or_else(Definitions::new);
        definitions.with_forced_records(self.forced_records)
    }
}

fn evaluate(definitions: &Definitions, program: &Expr, run: &mut Run) -> Result<String> {
    let value = definitions.eval(program, run)?;
    run.print(&value, program.span())
}

/// The change that defining `fields` makes.
fn change_of(fields: &[Node<Field>]) -> Change {
    let record = Expr::from(Form::Record(fields.into()));
    let context = ProgramContext {
        before: format!("{record}\n"),
        after: String::new(),
        ambiguous_token: Some("->".into()),
    };
    let defines = fields.iter().map(|field| field.name.clone()).collect();
    Change { defines, uses: record.free_names(), context, ..Change::default() }
}

/// Parses a program, or else fields without braces. Of two errors, it gives the one further on.
fn parse(input: Input<'_>, limits: &Limits) -> Result<ParsedInput> {
    let tokens = input.tokens(&LazyRec::LEXICON, limits)?;
    let error_as_program = match tokens.parse_program(LazyRec::grammar) {
        Ok(tree) => return Ok(ParsedInput { tree, is_program: true }),
        Err(error) => error,
    };
    match tokens.parse_program(fields_without_braces) {
        Ok(tree) => Ok(ParsedInput { tree, is_program: false }),
        Err(error) if error.span().start > error_as_program.span().start => Err(error),
        Err(_) => Err(error_as_program),
    }
}

/// `x₁ = e₁, x₂ = e₂, …`
fn fields_without_braces<'t>() -> Rule<'t, Expr> {
    let field = name().then_ignore(token("=")).then(LazyRec::grammar());
    let field = committed(node(field.map(|(name, value)| Field { name, value })));
    let rest = committed(token(",").ignore_then(field.clone())).repeated().collect::<Vec<_>>();
    let fields = field.then(rest).map(|(first, rest)| [vec![first], rest].concat());
    node(fields.map(|fields| Form::Record(fields.into())))
}

/// The records that a program starts with, as in `{a = 1} {b = 2} plus a b`.
fn leading_records(program: &Expr) -> Vec<Expr> {
    let mut records = Vec::new();
    let mut parts = vec![program.clone()];
    while let Some(part) = parts.pop() {
        match part.form() {
            Form::Record(_) => records.push(part.clone()),
            // Brackets end the reach of a record, unless nothing comes after them.
            Form::App(head, arguments) if parts.is_empty() => {
                parts.extend(arguments.iter().rev().chain([head]).cloned());
            }
            _ => break,
        }
    }
    records
}

fn fields_of(record: &Expr) -> &[Node<Field>] {
    if let Form::Record(fields) = record.form() { fields } else { &[] }
}

fn show(field: &Node<Field>) -> String {
    format!("{} = {}", field.name, brief(&field.value))
}
