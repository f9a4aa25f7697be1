//! The run-time errors, and how a value appears in them.

use std::collections::{HashMap, HashSet};
use std::fmt;

use plkit_diagnostics::{Diagnostic, ErrorKind, Span, brief};
use plkit_semantics::{Run, RuntimeValue, errors};
use plkit_syntax::{Node, Occurrence, Role};
use plkit_values::{Env, Int, Name};

use crate::quote::sketch;
use crate::state::Frame;
use crate::thunk::Thunk;
use crate::value::{Operation, Whnf};
use crate::{Expr, Field, Form, scope};

/// `name` at `span` has no binding, perhaps only because its field comes later.
pub(crate) fn unbound(
    name: &Name,
    span: Span,
    env: &Env<Thunk>,
    program: &Expr,
    run: &Run,
) -> Diagnostic {
    let later_field = |(node, _): (Expr, usize)| {
        let Form::Record(fields) = node.form() else { return None };
        let user = fields.iter().position(|field| field.span().surrounds(span))?;
        let later = (user + 1..fields.len()).find(|index| fields[*index].name == *name)?;
        Some((fields.clone(), user, later))
    };
    let Some((fields, user, later)) = program.walk().filter_map(later_field).last() else {
        return errors::free_identifier(name, span, &env.names());
    };
    let [first, second] = [user, later].map(|index| brief(&fields[index].name));
    let hint = if needs(&fields, later, user, &scope::occurrences(program, run.watch())) {
        let both = if fields.iter().any(|field| &*field.name == "both") { "whole" } else { "both" };
        format!(
            "`{first}` and `{second}` need each other, so no order works: give their record a name, \
             as in `{{{both} = {{{first} = …, {second} = …}}}} {both} {first}`, and write `({both} {second})` here"
        )
    } else {
        "a field sees itself and the fields to its left: move the definition forward".into()
    };
    let detail = format!("`{second}` is defined only further right in its record");
    Diagnostic::new(ErrorKind::FreeIdentifier, detail, span)
        .with_label("not in scope yet")
        .with_related(fields[later].span(), "defined here")
        .with_hint(hint)
}

/// `thunk` is needed at `span` while `frames` are computing it.
pub(crate) fn cyclic(
    thunk: &Thunk,
    frames: &[Frame],
    span: Span,
    program: &Expr,
    run: &Run,
) -> Diagnostic {
    let running = frames.iter().rev().filter_map(|frame| match frame {
        Frame::Update(thunk) => thunk.as_field(),
        _ => None,
    });
    let error = |detail, span| Diagnostic::new(ErrorKind::CyclicDefinition, detail, span);
    let Some(field) = thunk.as_field().into_iter().chain(running).next() else {
        return error("an argument needs its own value".into(), span)
            .with_label("this is still being computed");
    };
    let name = brief(&field.name);
    let error = error(format!("`{name}` needs its own value"), field.span())
        .with_label("while this field is being computed")
        .with_related(span, "this asks for it again");
    match hidden_by(field, &scope::occurrences(program, run.watch()))
        .filter(|_| thunk.as_field().is_some())
    {
        Some(hidden) => error.with_hint(format!(
            "a field sees itself, so this one hides the {hidden} `{name}`: rename one of them"
        )),
        None => error,
    }
}

/// Whether the field at `from` uses the one at `to`, perhaps by way of others of `fields`.
fn needs(fields: &[Node<Field>], from: usize, to: usize, occurrences: &[Occurrence]) -> bool {
    let field_at = |span: Span| {
        let index = fields.partition_point(|field| field.span().end < span.end);
        fields.get(index).is_some_and(|field| field.span().surrounds(span)).then_some(index)
    };
    let by_name = HashMap::<_, _>::from_iter(fields.iter().map(|field| &field.name).zip(0..));
    let mut uses = vec![Vec::new(); fields.len()];
    for occurrence in occurrences {
        let used = match occurrence.role {
            Role::Bound { binder } => {
                let place = occurrences[binder].span;
                field_at(place).filter(|index| fields[*index].span() == place)
            }
            Role::Free => by_name.get(&occurrence.name).copied(),
            Role::Binding { .. } => None,
        };
        if let Some(user) = field_at(occurrence.span) {
            uses[user].extend(used);
        }
    }
    let (mut seen, mut waiting) = (HashSet::new(), vec![from]);
    while let Some(index) = waiting.pop() {
        waiting.extend(uses[index].iter().filter(|used| seen.insert(**used)));
    }
    seen.contains(&to)
}

/// What the name of `field` would mean in its value, if it did not mean the field.
fn hidden_by(field: &Node<Field>, occurrences: &[Occurrence]) -> Option<&'static str> {
    let own = occurrences.iter().find(|it| it.span == field.span() && it.name == field.name)?;
    match own.role {
        Role::Binding { shadows: Some(outer) } if occurrences[outer].is_fixed => {
            Some("other field")
        }
        Role::Binding { shadows: Some(_) } => Some("parameter"),
        _ => Operation::named(&field.name).map(|_| "operation"),
    }
}

impl fmt::Display for Whnf {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        sketch(None, |quoter| quoter.value(self)).fmt(f)
    }
}

impl RuntimeValue for Whnf {
    fn sort(&self) -> &'static str {
        match self {
            Self::Int(_) => "an integer",
            Self::Record(_) => "a record",
            Self::Closure(_) | Self::Spine(_) => "a function",
        }
    }

    fn as_int(&self) -> Option<&Int> {
        if let Self::Int(number) = self { Some(number) } else { None }
    }
}
