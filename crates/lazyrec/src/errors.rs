//! The run-time errors, and how a value appears in them.

use std::fmt;

use plkit_diagnostics::{Diagnostic, ErrorKind, Span, brief};
use plkit_semantics::{RuntimeValue, errors};
use plkit_syntax::Node;
use plkit_values::{Env, Int, Name};

use crate::eval::Frame;
use crate::quote::sketch;
use crate::thunk::Thunk;
use crate::value::Whnf;
use crate::{Expr, Field, Form};

/// `name` at `span` has no binding, perhaps only because its field comes later.
pub(crate) fn unbound(name: &Name, span: Span, env: &Env<Thunk>, program: &Expr) -> Diagnostic {
    let later_field = |(node, _): (Expr, usize)| {
        let Form::Record(fields) = node.form() else { return None };
        let surrounds =
            |it: &Node<Field>| it.span().start <= span.start && span.end <= it.span().end;
        let mut later = fields.iter().skip_while(|field| !surrounds(field)).skip(1);
        later.find(|field| field.name == *name).map(Node::span)
    };
    let Some(field) = program.walk().filter_map(later_field).last() else {
        return errors::free_identifier(name, span, &env.names());
    };
    let detail = format!("`{}` is defined only further right in its record", brief(name));
    Diagnostic::new(ErrorKind::FreeIdentifier, detail, span)
        .with_label("not in scope yet")
        .with_related(field, "defined here")
        .with_hint("a field sees itself and the fields to its left: move the definition forward")
}

/// `thunk` is needed at `span` while `frames` are computing it.
pub(crate) fn cyclic(thunk: &Thunk, frames: &[Frame], span: Span) -> Diagnostic {
    let running = frames.iter().rev().filter_map(|frame| match frame {
        Frame::Update(thunk) => thunk.as_field(),
        _ => None,
    });
    let error = |detail, span| Diagnostic::new(ErrorKind::CyclicDefinition, detail, span);
    match thunk.as_field().into_iter().chain(running).next() {
        Some(field) => error(format!("`{}` needs its own value", brief(&field.name)), field.span())
            .with_label("while this field is being computed")
            .with_related(span, "this asks for it again"),
        None => error("an argument needs its own value".into(), span)
            .with_label("this is still being computed"),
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
