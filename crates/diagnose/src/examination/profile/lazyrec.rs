//! What LazyRec's handout settles.

use super::LanguageProfile;
use crate::examination::test_run::{Kind, Question};
use crate::mistakes::lazy::{self, OPERATIONS};
use plkit_lazyrec::{self as lazyrec, Expr, Form};
use plkit_syntax::{Occurrence, Role};
use plkit_values::{Int, Name};

/// These tell a fault of the parser from a fault of the evaluator. The first two have a form that is
/// never evaluated, and the last has no blanks around its arrow.
const PARSER_TIE_BREAKERS: [&str; 3] = ["cond 1 2 (x -> x)", "cond 1 2 {x = 1}", "(x->x) 1"];

impl LanguageProfile {
    pub(super) fn of_lazyrec() -> Self {
        Self {
            metamutants: vec![lazy::metamutant()],
            is_dynamic: false,
            surroundings: &[["(z -> z) (", ")"], ["{} (", ")"]],
            tie_breakers: PARSER_TIE_BREAKERS
                .map(|source| Question { source: source.into(), kind: Kind::Probe })
                .into(),
            is_settled: |source| lazyrec::parse(source).is_ok_and(|program| is_settled(&program)),
            tidy: |source| {
                lazyrec::parse(&source).map_or(source, |program| tidy(&program).to_string())
            },
            is_same_result: |source, right, other| match [source, right, other].map(lazyrec::parse)
            {
                [Ok(program), Ok(right), Ok(other)] => is_same_term(&program, &right, &other),
                _ => false,
            },
        }
    }
}

fn arity(name: &str) -> Option<usize> {
    OPERATIONS.iter().find(|(operation, _)| *operation == name).map(|(_, arity)| *arity)
}

/// The handout lets an interpreter resolve names early, so even an unused name must be bound.
fn is_settled(program: &Expr) -> bool {
    let occurrences = program.occurrences();
    let is_field = |name: &Name| {
        occurrences.iter().any(|occurrence| {
            occurrence.name == *name && occurrence.is_fixed && occurrence.role != Role::Free
        })
    };
    let is_plain_name = |occurrence: &Occurrence| match (occurrence.role, arity(&occurrence.name)) {
        (Role::Free, Some(_)) => &*occurrence.name != "add",
        (Role::Free, None) => occurrence.is_undecided() && is_field(&occurrence.name),
        (_, operation) => operation.is_none(),
    };
    let is_plain_node = |(node, _): (Expr, usize)| {
        let children = node.children();
        let has_arguments = |(index, child): (usize, &Expr)| {
            let following =
                if matches!(node.form(), Form::App(..)) { children.len() - index - 1 } else { 0 };
            child.variable().and_then(|name| arity(&name)).is_none_or(|arity| arity <= following)
        };
        children.iter().enumerate().all(has_arguments)
            && match node.form() {
                Form::Int(number) => *number >= Int::default(),
                Form::Record(fields) => (1..fields.len())
                    .all(|at| fields[..at].iter().all(|earlier| earlier.name != fields[at].name)),
                _ => true,
            }
    };
    occurrences.iter().all(is_plain_name)
        && program.walk().all(is_plain_node)
        && lazy::runs_as_settled(program)
}

fn tidy(expr: &Expr) -> Expr {
    match expr.form() {
        Form::Int(number) => Form::Int(number.clone().max(-number)).into(),
        Form::Id(name) if &**name == "add" => Form::Id("plus".into()).into(),
        _ => expr.map_children(tidy),
    }
}

/// Brackets around a head do not count, and neither does the name that a renamed parameter gets.
fn is_same_term(program: &Expr, right: &Expr, other: &Expr) -> bool {
    let (right, other) = (flatten(right), flatten(other));
    right == other
        || (!right.names().is_subset(&program.names()) && right.equals_up_to_bound_names(&other))
}

fn flatten(expr: &Expr) -> Expr {
    let expr = expr.map_children(flatten);
    match expr.form() {
        Form::App(head, later) if let Form::App(inner, first) = head.form() => {
            Form::App(inner.clone(), [&first[..], later].concat().into()).into()
        }
        _ => expr,
    }
}
