//! The backend of LazyRec, whose definitions are fields. They are kept unevaluated.

use std::collections::BTreeMap;
use std::rc::Rc;

use plkit_diagnostics::{Result, brief};
use plkit_semantics::Semantics;
use plkit_syntax::grammar::{IterParser, Parser, Rule, committed, name, node, token};
use plkit_syntax::{Lexicon, Node};
use plkit_values::Shared;

use super::backend::{Change, Frame, Input, Outline, ReplBackend, ReplState, Reply};
use crate::lazyrec::{Expr, Field, Form, LazyRec};
use crate::{Diagnostic, Env, ErrorKind, Language, Limits, Name, Run, Variant};

pub(crate) struct Lazy {
    pub(crate) language: LazyRec,
    /// Whether the language evaluates the fields of a result.
    pub(crate) forces: bool,
}

#[derive(Clone, Default)]
struct Fields {
    latest: Env<Shared<Defined>>,
    count: usize,
}

struct Defined {
    field: Node<Field>,
    /// The fields that were there before it.
    left: Fields,
}

/// LazyRec, and the fields that its programs see.
struct Resumed(LazyRec, Fields);

impl ReplBackend for Lazy {
    fn read(&self, input: Input<'_>, limits: &Limits) -> Result<Outline> {
        parse(input, limits)
            .map(|(tree, is_program)| Outline { is_program, uses: tree.free_names() })
    }

    fn enter(&self, repl_state: &ReplState, input: Input<'_>, limits: &Limits) -> Reply {
        let (mut run, mut fields) = (Run::new(limits), Fields::of(repl_state));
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
            let seen = if is_record && !self.forces { Fields::default() } else { fields.clone() };
            let value = Resumed(self.language.clone(), seen).eval(&tree, &mut run);
            let printed = value.and_then(|value| run.print(&value, tree.span()));
            lines = lines.and_then(|lines| Ok([lines, vec![printed?]].concat()));
        }
        if own.is_empty() || lines.is_err() && is_record {
            return Reply { lines, change: None };
        }
        own.iter().for_each(|field| fields.define(field));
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
        Reply { lines, change: Some((Rc::new(fields), change)) }
    }

    fn variant(&self, repl_state: &ReplState) -> Variant {
        Variant::new(Resumed(self.language.clone(), Fields::of(repl_state)))
    }

    fn describe(&self, repl_state: &ReplState, names: &[Name]) -> Vec<String> {
        let Fields { latest, .. } = Fields::of(repl_state);
        names.iter().filter_map(|name| Some(show(&latest.get(name)?.field))).collect()
    }
}

impl Fields {
    fn of(repl_state: &ReplState) -> Self {
        repl_state
            .as_ref()
            .and_then(|repl_state| repl_state.downcast_ref().cloned())
            .unwrap_or_default()
    }

    fn define(&mut self, field: &Node<Field>) {
        let defined = Defined { field: field.clone(), left: self.clone() };
        self.latest = self.latest.bind(&field.name, defined.into());
        self.count += 1;
    }

    /// The fields that `names` mean, and all that those use, in the order of their definitions.
    fn reached_by(&self, names: impl IntoIterator<Item = Name>) -> Vec<Node<Field>> {
        let mut found = BTreeMap::new();
        let mut waiting =
            Vec::from_iter(names.into_iter().filter_map(|name| self.latest.get(&name)));
        while let Some(defined) = waiting.pop() {
            let Defined { field, left } = &*defined;
            if found.insert(left.count, field.clone()).is_none() {
                let names = field.value.names().into_iter().filter(|name| *name != field.name);
                waiting.extend(names.filter_map(|name| left.latest.get(&name)));
            }
        }
        found.into_values().collect()
    }
}

impl Language for Resumed {
    type Form = Form;
    type Value = Expr;

    const LEXICON: Lexicon = LazyRec::LEXICON;
    const SEMANTICS: Semantics = LazyRec::SEMANTICS;

    fn name(&self) -> String {
        self.0.name()
    }

    fn grammar<'t>() -> Rule<'t, Expr> {
        LazyRec::grammar()
    }

    fn eval(&self, program: &Expr, run: &mut Run<'_>) -> Result<Expr> {
        let Self(language, fields) = self;
        *run = std::mem::take(run).in_one_source();
        let with = |names: Vec<Name>| {
            let bind = |language: LazyRec, field: Node<Field>| {
                language.with_binding(&field.name, field.value.clone())
            };
            fields.reached_by(names).into_iter().fold(language.clone(), bind)
        };
        with(Vec::from_iter(program.names())).eval(program, run).map_err(|error| {
            // Only a run that has all the fields can tell which one was meant.
            let is_unexplained =
                error.kind() == ErrorKind::FreeIdentifier && error.hint().is_none();
            let mut again = Run::new(run.limits()).in_one_source();
            let advised =
                is_unexplained.then(|| with(fields.latest.names()).eval(program, &mut again));
            advised
                .and_then(Result::err)
                .filter(|advised| advised.span() == error.span())
                .unwrap_or(error)
        })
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
