//! The run-time errors, and how a value appears in them.

use std::collections::{HashMap, HashSet};
use std::fmt;

use plkit_diagnostics::{Diagnostic, ErrorKind, Span, brief};
use plkit_semantics::{Run, RuntimeValue, errors};
use plkit_syntax::{Node, Occurrence, Role};
use plkit_values::{Int, Name};

use crate::operation::Operation;
use crate::quote::preview;
use crate::scope;
use crate::tree::{Expr, Field, Form};
use crate::value::{Heap, ThunkRef, Whnf};

/// The start of a value, and what kind of value it is.
#[derive(Clone)]
struct Preview(Expr, &'static str);

/// The name `used` is none of those `in_scope`, perhaps only because its field comes later.
#[cold]
pub fn unbound(used: &Expr, in_scope: &[Name], program: &Expr, run: &Run) -> Diagnostic {
    let name = &used.variable().unwrap_or_default();
    let span = used.span();
    let later_field = |(node, _): (Expr, usize)| {
        let Form::Record(fields) = node.form() else { return None };
        let user = fields.iter().position(|field| field.span().surrounds(span))?;
        let later = (user + 1..fields.len()).find(|index| fields[*index].name == *name)?;
        Some((fields.clone(), user, later))
    };
    let Some((fields, user, later)) = program.walk().filter_map(later_field).last() else {
        return errors::free_identifier(name, span, in_scope);
    };
    let [first, second] = [user, later].map(|index| brief(&fields[index].name));
    let hint = if needs(&fields, later, user, &scope::occurrences(program, run.limit_checker())) {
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

/// `head`, with its arguments up to `last_argument`, is applied but has turned out to be `value`.
#[cold]
pub fn not_a_function<T: ThunkRef>(
    value: &Whnf<T>,
    head: &Expr,
    last_argument: Option<&Expr>,
    heap: &dyn Heap<T>,
) -> Diagnostic {
    let callee = match last_argument {
        Some(last) => Expr::new(Form::default(), head.span().to(last.span())),
        None => head.clone(),
    };
    errors::not_a_function(&callee, &Preview::of(value, heap))
}

/// `operation` has no result for these `operands`.
#[cold]
pub fn undefined<T: ThunkRef>(
    operation: Operation,
    operands: &[Whnf<T>; 2],
    written: [&Expr; 2],
    heap: &dyn Heap<T>,
) -> Diagnostic {
    let values = operands.each_ref().map(|value| Preview::of(value, heap));
    let mismatch = errors::expect_integers(operation.name(), written, values).err();
    mismatch.unwrap_or_else(|| errors::division_by_zero(operation.name(), written[1].span()))
}

/// A thunk is needed at `span` while it is being computed. It is `needed_field`, or else an
/// argument, and then the error blames the `innermost_field` that is being computed.
#[cold]
pub fn cyclic(
    needed_field: Option<&Node<Field>>,
    innermost_field: Option<&Node<Field>>,
    span: Span,
    program: &Expr,
    run: &Run,
) -> Diagnostic {
    let error = |detail, span| Diagnostic::new(ErrorKind::CyclicDefinition, detail, span);
    let Some(field) = needed_field.or(innermost_field) else {
        return error("an argument needs its own value".into(), span)
            .with_label("this is still being computed");
    };
    let name = brief(&field.name);
    let error = error(format!("`{name}` needs its own value"), field.span())
        .with_label("while this field is being computed")
        .with_related(span, "this asks for it again");
    let occurrences = scope::occurrences(program, run.limit_checker());
    match needed_field.and_then(|field| hidden_by(field, &occurrences)) {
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
    let mut seen = HashSet::new();
    let mut waiting = vec![from];
    while let Some(index) = waiting.pop() {
        waiting.extend(uses[index].iter().filter(|used| seen.insert(**used)));
    }
    seen.contains(&to)
}

/// What the name of `field` would mean in its value, if it did not mean the field.
fn hidden_by(field: &Node<Field>, occurrences: &[Occurrence]) -> Option<&'static str> {
    let own = occurrences
        .iter()
        .find(|occurrence| occurrence.span == field.span() && occurrence.name == field.name)?;
    match own.role {
        Role::Binding { shadows: Some(outer) } if occurrences[outer].is_fixed => {
            Some("other field")
        }
        Role::Binding { shadows: Some(_) } => Some("parameter"),
        _ => Operation::named(&field.name).map(|_| "operation"),
    }
}

impl Preview {
    fn of<T: ThunkRef>(value: &Whnf<T>, heap: &dyn Heap<T>) -> Self {
        let kind = match value {
            Whnf::Int(_) => "an integer",
            Whnf::Record(_) => "a record",
            Whnf::Closure(_) | Whnf::Spine(_) => "a function",
        };
        Self(preview(heap, value), kind)
    }
}

impl fmt::Display for Preview {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl RuntimeValue for Preview {
    fn sort(&self) -> &'static str {
        self.1
    }

    fn as_int(&self) -> Option<&Int> {
        if let Form::Int(number) = self.0.form() { Some(number) } else { None }
    }
}
