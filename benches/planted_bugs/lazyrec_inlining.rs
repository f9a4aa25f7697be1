//! Inlining for LazyRec: `(x -> e) a` becomes `e` with `a` in the place of `x`.
//!
//! Any head of an application may turn out to be a record, whose fields hide the names after it. So a
//! name is only safe to replace or to move if no field in the whole program has that name.

use std::collections::BTreeSet;

use plkit::lazyrec::{Expr, Form, Name};

use crate::names::{binders, free_uses, replace_free};
use crate::pass::Pass;

/// The pass, with a witness for each of its bugs.
pub(crate) fn pass() -> Pass<Form> {
    let witnesses = [
        (Bug::BinderCaptures, "(y -> (x -> y -> x) y 2) 1"),
        (Bug::RecordHidesParameter, "(x -> {x = 1} x) 2"),
        (Bug::DistantRecordCaptures, "{r = {y = 1}, y = 2} ((x -> r x) y)"),
        (Bug::DropsBrackets, "{x = 2} ((y -> {x = 1} (z -> z)) 0 x)"),
    ];
    Pass::new("inlining", inline_program, &witnesses)
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Bug {
    /// A parameter in the body captures a free name of the argument.
    BinderCaptures,
    /// A use of the parameter is replaced although a record before it hides the parameter.
    RecordHidesParameter,
    /// A record that is written outside the body captures a free name of the argument.
    DistantRecordCaptures,
    /// The remaining arguments join an application in the body, whose record then hides them.
    DropsBrackets,
}

fn inline_program(program: &Expr, bug: Option<Bug>) -> Expr {
    let mut field_names = BTreeSet::new();
    for (node, _) in program.walk() {
        if let Form::Record(fields) = node.form() {
            field_names.extend(fields.iter().map(|field| field.name.clone()));
        }
    }
    inline(program, &field_names, bug)
}

fn inline(expr: &Expr, field_names: &BTreeSet<Name>, bug: Option<Bug>) -> Expr {
    let expr = expr.map_children(|child| inline(child, field_names, bug));
    let Form::App(head, arguments) = expr.form() else { return expr };
    let Form::Fun(param, body) = head.form() else { return expr };
    let Some((argument, remaining)) = arguments.split_first() else { return expr };

    let moved = BTreeSet::from_iter(free_uses(argument));
    let avoids_binders = moved.is_disjoint(&binders(body)) || bug == Some(Bug::BinderCaptures);
    let avoids_fields = moved.is_disjoint(field_names) || bug == Some(Bug::DistantRecordCaptures);
    let is_visible = !field_names.contains(param) || bug == Some(Bug::RecordHidesParameter);
    if !avoids_binders || !avoids_fields || !is_visible {
        return expr;
    }

    let inlined = replace_free(body, param, argument);
    match inlined.form() {
        _ if remaining.is_empty() => inlined,
        Form::App(inner_head, inner_arguments) if bug == Some(Bug::DropsBrackets) => {
            let joined = inner_arguments.iter().chain(remaining).cloned().collect();
            Form::App(inner_head.clone(), joined).into()
        }
        _ => Form::App(inlined, remaining.into()).into(),
    }
}
