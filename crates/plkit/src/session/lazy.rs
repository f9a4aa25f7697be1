//! The REPL backend of LazyRec. It reads an input as a program or as fields, and leaves the
//! evaluation to [`Definitions`].

use std::rc::Rc;

use plkit_diagnostics::{Result, brief};
use plkit_syntax::Node;
use plkit_syntax::grammar::{IterParser, Parser, committed, name, node, token};

use super::backend::{Change, Frame, Input, Outline, ReplBackend, ReplState, Reply};
use crate::lazyrec::{Definitions, Expr, Field, Form, LazyRec};
use crate::{Diagnostic, Language, Limits, Name, Run, Variant};

pub(crate) struct Lazy {
    pub(crate) language: LazyRec,
    /// Whether the language evaluates the fields of a result.
    pub(crate) forces: bool,
}

impl ReplBackend for Lazy {
    fn read(&self, input: Input<'_>, limits: &Limits) -> Result<Outline> {
        parse(input, limits)
            .map(|(tree, is_program)| Outline { is_program, uses: tree.free_names() })
    }

    fn enter(&self, repl_state: &ReplState, input: Input<'_>, limits: &Limits) -> Reply {
        let mut run = Run::new(limits);
        let definitions = self.definitions(repl_state);
        let (tree, is_program) = match parse(input, limits) {
            Ok(read) => read,
            Err(error) => return error.into(),
        };
        let is_record = matches!(tree.form(), Form::Record(_));
        let records =
            if is_record || input.is_loaded { leading_records(&tree) } else { Vec::new() };
        let own = Vec::from_iter(records.iter().flat_map(|record| match record.form() {
            Form::Record(fields) => fields.to_vec(),
            _ => Vec::new(),
        }));
        let shown = own.iter().filter(|_| !is_program || !is_record).map(show);
        let mut lines = Ok(Vec::from_iter(shown));
        if is_program {
            let seen = if is_record && !self.forces { &Definitions::new() } else { &definitions };
            let value = seen.eval(&tree, &mut run);
            let printed = value.and_then(|value| run.print(&value, tree.span()));
            lines = lines.and_then(|lines| Ok([lines, vec![printed?]].concat()));
        }
        if own.is_empty() || lines.is_err() && is_record {
            return Reply { lines, change: None };
        }
        let definitions = own.iter().cloned().fold(definitions, Definitions::with_field);
        let record = Expr::from(Form::Record(own.as_slice().into()));
        let change = Change {
            defines: own.iter().map(|field| field.name.clone()).collect(),
            uses: record.free_names(),
            frame: Frame {
                before: format!("{record}\n"),
                after: String::new(),
                clash: Some("->".into()),
            },
            definitions_end: records.last().filter(|_| !is_record).map(|record| record.span().end),
            ..Change::default()
        };
        Reply { lines, change: Some((Rc::new(definitions), change)) }
    }

    fn variant(&self, repl_state: &ReplState) -> Variant {
        Variant::new(self.definitions(repl_state).uncomputed())
    }

    fn describe(&self, repl_state: &ReplState, names: &[Name]) -> Vec<String> {
        let definitions = self.definitions(repl_state);
        let fields = names.iter().filter_map(|name| definitions.field(name));
        fields.map(|field| show(&field)).collect()
    }
}

impl Lazy {
    fn definitions(&self, repl_state: &ReplState) -> Definitions {
        let kept = repl_state.as_ref().and_then(|state| state.downcast_ref::<Definitions>());
        kept.cloned().unwrap_or_default().with_forcing_of(&self.language)
    }
}

/// A program, or else fields without braces, as a record. It tells whether it is the first.
fn parse(input: Input<'_>, limits: &Limits) -> Result<(Expr, bool)> {
    let tokens = input.tokens(&LazyRec::LEXICON, limits)?;
    let plain = match tokens.parse_program(LazyRec::grammar) {
        Ok(program) => return Ok((program, true)),
        Err(error) => error,
    };
    let record = tokens.parse_program(|| {
        let field = name().then_ignore(token("=")).then(LazyRec::grammar());
        let field = committed(node(field.map(|(name, value)| Field { name, value })));
        let rest = committed(token(",").ignore_then(field.clone())).repeated().collect::<Vec<_>>();
        node(
            field.then(rest).map(|(first, rest)| Form::Record([vec![first], rest].concat().into())),
        )
    });
    let further =
        |other: Diagnostic| if other.span().start > plain.span().start { other } else { plain };
    record.map(|record| (record, false)).map_err(further)
}

/// The records that a program starts with, as in `{a = 1} {b = 2} plus a b`.
fn leading_records(program: &Expr) -> Vec<Expr> {
    let (mut records, mut parts) = (Vec::new(), vec![program.clone()]);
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

fn show(field: &Node<Field>) -> String {
    format!("{} = {}", field.name, brief(&field.value))
}
