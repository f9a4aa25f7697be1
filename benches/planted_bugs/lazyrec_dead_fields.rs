//! Dead field removal for LazyRec.
//!
//! A field is dead if the program never uses its name, or if a later field hides it before any use.

use std::collections::BTreeSet;

use plkit::lazyrec::{Expr, Field, Form, Name};
use plkit::syntax::Node;

use crate::pass::Pass;

/// The pass, with a witness for each of its bugs.
pub(crate) fn pass() -> Pass<Form> {
    let witnesses = [
        (Bug::EmptiesRecord, "cond {a = 1} 2 3"),
        (Bug::IgnoresUseBeforeHiding, "{a = 1, b = a, a = 2} b"),
        (Bug::IgnoresEscapingRecord, "{r = (x -> x) {a = 1, b = 2}} r a"),
    ];
    Pass::new("dead fields", remove_dead_fields, &witnesses)
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Bug {
    /// A record loses all of its fields, although `cond` takes `{}` as false.
    EmptiesRecord,
    /// A hidden field is removed, although a field between the two uses it.
    IgnoresUseBeforeHiding,
    /// Uses are only sought in the nearest application, although the record may leave it.
    IgnoresEscapingRecord,
}

fn remove_dead_fields(program: &Expr, bug: Option<Bug>) -> Expr {
    remove(program, &used_names(program), bug)
}

/// `used` has the names by which a field in `expr` may be looked up.
fn remove(expr: &Expr, used: &BTreeSet<Name>, bug: Option<Bug>) -> Expr {
    if matches!(expr.form(), Form::App(..)) && bug == Some(Bug::IgnoresEscapingRecord) {
        let used_nearby = used_names(expr);
        return expr.map_children(|child| remove(child, &used_nearby, bug));
    }
    let expr = expr.map_children(|child| remove(child, used, bug));
    let Form::Record(fields) = expr.form() else { return expr };
    let mut live = Vec::new();
    for (index, field) in fields.iter().enumerate() {
        if used.contains(&field.name) && !is_hidden(&field.name, &fields[index + 1..], bug) {
            live.push(field.clone());
        }
    }
    if live.is_empty() && bug != Some(Bug::EmptiesRecord) {
        live.extend(fields.last().cloned());
    }
    Form::Record(live.into()).into()
}

/// Whether one of the `later` fields hides `name` before any of them uses it.
fn is_hidden(name: &Name, later: &[Node<Field>], bug: Option<Bug>) -> bool {
    let Some(position) = later.iter().position(|field| field.name == *name) else {
        return false;
    };
    let is_used = later[..position].iter().any(|field| used_names(&field.value).contains(name));
    !is_used || bug == Some(Bug::IgnoresUseBeforeHiding)
}

fn used_names(expr: &Expr) -> BTreeSet<Name> {
    expr.walk().filter_map(|(node, _)| node.variable()).collect()
}
