//! What LazyRec's handout settles.

use super::Marking;
use crate::examination::sitting::{Kind, Question};
use crate::lazyrec::{self, Expr, Form};
use crate::mistakes::lazy::{self, OPERATIONS};
use crate::syntax::{Occurrence, Role};
use crate::{Chosen, Int, Name, Variant};

/// These tell a fault of the parser from a fault of the evaluator. The first two have a form that is
/// never evaluated, and the last has no blanks around its arrow.
const PARSER_TIE_BREAKERS: [&str; 3] = ["cond 1 2 (x -> x)", "cond 1 2 {x = 1}", "(x->x) 1"];

impl Marking {
    pub(crate) fn of_lazyrec(_: &Chosen, _: &Variant) -> Self {
        Self {
            models: vec![lazy::model()],
            is_dynamic: false,
            surroundings: &[["(z -> z) (", ")"], ["{} (", ")"]],
            tie_breakers: PARSER_TIE_BREAKERS
                .map(|source| Question { source: source.into(), kind: Kind::Probe })
                .into(),
            is_settled: |source| lazyrec::parse(source).is_ok_and(|it| is_settled(&it)),
            tidy: |source| lazyrec::parse(&source).map_or(source, |it| tidy(&it).to_string()),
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
        occurrences.iter().any(|it| it.name == *name && it.is_fixed && it.role != Role::Free)
    };
    let is_plain_name = |it: &Occurrence| match (it.role, arity(&it.name)) {
        (Role::Free, Some(_)) => &*it.name != "add",
        (Role::Free, None) => it.is_undecided() && is_field(&it.name),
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
                    .all(|at| fields[..at].iter().all(|it| it.name != fields[at].name)),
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
