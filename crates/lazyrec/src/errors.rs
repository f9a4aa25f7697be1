//! The run-time errors, and how a value appears in them.

use std::collections::{HashMap, HashSet};
use std::fmt;

use plkit_diagnostics::{Diagnostic, ErrorKind, Span, brief};
use plkit_semantics::{Run, RuntimeValue, errors};
use plkit_syntax::{Node, Occurrence, Role};
use plkit_values::Int;

use crate::code::Code;
use crate::eval::Machine;
use crate::heap::{Heap, Thunk, Word};
use crate::quote::sketch;
use crate::state::{Application, Frame};
use crate::value::{Operation, Whnf};
use crate::{Expr, Field, Form, scope};

/// The start of a value, and its sort.
#[derive(Clone)]
struct Sketch(Expr, &'static str);

/// The name at `code` stands for what is `unbound`, perhaps only because its field comes later.
#[cold]
pub(crate) fn unbound(code: Code, unbound: Word, heap: &Heap, run: &Run) -> Diagnostic {
    let resolved = heap.program;
    let (program, used) = (&resolved[resolved.main].expr, &resolved[code].expr);
    let (name, span) = (&used.variable().unwrap_or_default(), used.span());
    let later_field = |(node, _): (Expr, usize)| {
        let Form::Record(fields) = node.form() else { return None };
        let user = fields.iter().position(|field| field.span().surrounds(span))?;
        let later = (user + 1..fields.len()).find(|index| fields[*index].name == *name)?;
        Some((fields.clone(), user, later))
    };
    let Some((fields, user, later)) = program.walk().filter_map(later_field).last() else {
        let opened = heap.passed_records(unbound).flat_map(|record| resolved.fields(record));
        let bound =
            opened.map(|(symbol, _)| resolved.name(*symbol)).chain(resolved.binders_around(code));
        let in_scope =
            bound.cloned().chain(Operation::ALL.map(|operation| operation.name().into()));
        return errors::free_identifier(name, span, &Vec::from_iter(in_scope));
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

/// The function of `application` has turned out to be `value`.
#[cold]
pub(crate) fn not_a_function(value: Word, application: Application, heap: &Heap) -> Diagnostic {
    let (program, Application { head, next, .. }) = (heap.program, application);
    let mut callee = program[head].expr.clone();
    if let Some(last) = program.onwards(head).skip(1).take_while(|part| *part != next).last() {
        callee = Expr::new(Form::default(), callee.span().to(program[last].expr.span()));
    }
    errors::not_a_function(&callee, &Sketch::of(value, heap))
}

/// `operation` has no result for these `operands`, each with where it was written.
#[cold]
pub(crate) fn undefined(
    operation: Operation,
    operands: [(Word, Code); 2],
    heap: &Heap,
) -> Diagnostic {
    let written = operands.map(|(_, code)| &heap.program[code].expr);
    let values = operands.map(|(value, _)| Sketch::of(value, heap));
    let mismatch = errors::expect_integers(operation.name(), written, values).err();
    mismatch.unwrap_or_else(|| errors::division_by_zero("div", written[1].span()))
}

/// `thunk` is needed while `machine` is computing it.
#[cold]
pub(crate) fn cyclic(thunk: Thunk, machine: &Machine, run: &Run) -> Diagnostic {
    let (heap, span) = (&machine.heap, machine.span());
    let program = &heap.program[heap.program.main].expr;
    let running = machine.frames.iter().rev().filter_map(|frame| match frame {
        Frame::Update(thunk) => heap.as_field(*thunk),
        _ => None,
    });
    let error = |detail, span| Diagnostic::new(ErrorKind::CyclicDefinition, detail, span);
    let Some(field) = heap.as_field(thunk).into_iter().chain(running).next() else {
        return error("an argument needs its own value".into(), span)
            .with_label("this is still being computed");
    };
    let name = brief(&field.name);
    let error = error(format!("`{name}` needs its own value"), field.span())
        .with_label("while this field is being computed")
        .with_related(span, "this asks for it again");
    match hidden_by(field, &scope::occurrences(program, run.watch()))
        .filter(|_| heap.as_field(thunk).is_some())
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

impl Sketch {
    fn of(value: Word, heap: &Heap) -> Self {
        let sort = match heap.whnf(value) {
            Whnf::Int(_) => "an integer",
            Whnf::Record(_) => "a record",
            Whnf::Closure(..) | Whnf::Spine(_) => "a function",
        };
        Self(sketch(heap, |quoter| quoter.value(value)), sort)
    }
}

impl fmt::Display for Sketch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl RuntimeValue for Sketch {
    fn sort(&self) -> &'static str {
        self.1
    }

    fn as_int(&self) -> Option<&Int> {
        if let Form::Int(number) = self.0.form() { Some(number) } else { None }
    }
}
