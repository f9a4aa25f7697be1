//! The errors that most languages share.

use std::fmt::Display;

use plkit_diagnostics::{Diagnostic, ErrorKind, Result, Span, brief};
use plkit_syntax::{Node, Tree};
use plkit_values::{Int, Name};

use crate::RuntimeValue;

/// `name` has no binding. The hint offers a name of `in_scope` that is spelt nearly the same.
#[cold]
pub fn free_identifier(name: &str, span: Span, in_scope: &[Name]) -> Diagnostic {
    undefined(ErrorKind::FreeIdentifier, name, span, in_scope)
}

/// The expression at `span` has the type `found`, which breaks a typing rule. `need` says what the
/// rule requires, as in "`+` needs Number".
#[cold]
pub fn type_mismatch(need: &str, span: Span, found: &impl Display) -> Diagnostic {
    let found = brief(found);
    Diagnostic::new(ErrorKind::Type, format!("{need}, but got `{found}`"), span)
        .with_label(format!("this has the type `{found}`"))
}

/// `expr` gave `value`, which is of the wrong sort. `need` says what was required, as in
/// "`+` needs integers".
#[cold]
pub fn mismatch<F: Tree>(
    kind: ErrorKind,
    need: &str,
    expr: &Node<F>,
    value: &impl RuntimeValue,
) -> Diagnostic {
    // A name that is not ASCII was made up by a desugaring.
    let subject = match expr.variable().filter(|name| name.is_ascii()) {
        Some(name) => format!("`{}` is", brief(&name)),
        None => "got".into(),
    };
    Diagnostic::new(kind, format!("{need}, but {subject} {}", brief(value)), expr.span())
        .with_label(format!("this is {}", value.sort()))
}

/// The `value` that `operand` of `operator` gave, as an integer.
///
/// # Errors
///
/// `invalid operation`.
pub fn expect_integer<'v, F: Tree>(
    operator: &str,
    operand: &Node<F>,
    value: &'v impl RuntimeValue,
) -> Result<&'v Int> {
    let need = || format!("`{operator}` needs integers");
    value.as_int().ok_or_else(|| mismatch(ErrorKind::InvalidOperation, &need(), operand, value))
}

/// Checks that both `operands` of `operator` are integers, the left one first.
///
/// # Errors
///
/// `invalid operation`.
pub fn expect_integers<F: Tree>(
    operator: &str,
    [left, right]: [&Node<F>; 2],
    [first, second]: [impl RuntimeValue; 2],
) -> Result<(Int, Int)> {
    let first = expect_integer(operator, left, &first)?.clone();
    Ok((first, expect_integer(operator, right, &second)?.clone()))
}

/// `callee` gave `value`, which cannot be called.
#[cold]
pub fn not_a_function<F: Tree>(callee: &Node<F>, value: &impl RuntimeValue) -> Diagnostic {
    mismatch(ErrorKind::NotAFunction, "a call needs a function", callee, value)
}

/// The divisor of `operator`, at `span`, is zero.
#[cold]
pub fn division_by_zero(operator: &str, span: Span) -> Diagnostic {
    Diagnostic::new(ErrorKind::DivisionByZero, format!("the divisor of `{operator}` is 0"), span)
        .with_label("this is 0")
}

/// The `throw` at `span` has no handler.
#[cold]
pub fn uncaught_exception(exception: &impl RuntimeValue, span: Span) -> Diagnostic {
    Diagnostic::new(ErrorKind::UncaughtException, format!("{} was thrown", brief(exception)), span)
        .with_label("no `try` is waiting for this")
}

/// `expr` is a form of an extension that has given it no rule.
#[cold]
pub fn no_rule<F: Tree>(expr: &Node<F>) -> Diagnostic {
    let detail = format!("the language has no rule for its form `{}`", expr.label());
    Diagnostic::new(ErrorKind::InvalidOperation, detail, expr.span())
}

/// A host has asked for `need`, such as "a list", of a `value` that is something else.
#[cold]
pub fn unconvertible(kind: ErrorKind, need: &str, value: &impl RuntimeValue) -> Diagnostic {
    Diagnostic::new(kind, format!("expected {need}, but got {}", brief(value)), Span::default())
}

/// `value` as the integer that a host has asked for.
///
/// # Errors
///
/// `invalid operation`.
pub fn to_integer<T: TryFrom<Int>>(value: &impl RuntimeValue) -> Result<T> {
    let refuse = |need| unconvertible(ErrorKind::InvalidOperation, need, value);
    let number = value.as_int().ok_or_else(|| refuse("an integer"))?;
    number.clone().try_into().map_err(|_| refuse("a smaller integer"))
}

/// `name` has no type in `Γ`.
#[cold]
pub(crate) fn untyped_name(name: &str, span: Span, in_scope: &[Name]) -> Diagnostic {
    undefined(ErrorKind::Type, name, span, in_scope)
}

fn undefined(kind: ErrorKind, name: &str, span: Span, in_scope: &[Name]) -> Diagnostic {
    let detail = format!("`{}` is not defined", brief(name));
    let error =
        Diagnostic::new(kind, detail, span).with_label("no binding of this name is in scope");
    match nearest(name, in_scope) {
        Some(similar) => error.with_hint(format!("did you mean `{similar}`?")),
        None => error,
    }
}

fn nearest<'a>(name: &str, candidates: &'a [Name]) -> Option<&'a Name> {
    const LONGEST: usize = 64;
    let lower = name.to_ascii_lowercase();
    let comparable = |other: &&Name| other.is_ascii() && other.len().max(name.len()) <= LONGEST;
    let distance = |other: &Name| strsim::osa_distance(&lower, &other.to_ascii_lowercase());
    let scored = candidates.iter().filter(comparable).map(|other| (distance(other), other));
    scored.filter(|(distance, _)| *distance <= name.len() / 3).min().map(|(_, other)| other)
}
