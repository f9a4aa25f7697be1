//! Constant folding for LazyRec: `plus 1 2` becomes `3`, and `cond 0 a b` becomes `b`.
//!
//! An operation is only folded if nothing in the program binds its name.

use std::collections::BTreeSet;

use plkit::lazyrec::{Expr, Form, Int, Name};

use crate::pass::Pass;

/// The pass, with a witness for each of its bugs.
pub(crate) fn pass() -> Pass<Form> {
    let witnesses = [
        (Bug::IgnoresParameters, "(plus -> plus 5 3) minus"),
        (Bug::IgnoresFields, "{plus = minus} (plus 5 3)"),
        (Bug::EuclideanDivision, "div -7 2"),
        (Bug::EmptyRecordIsTrue, "cond {} 1 2"),
    ];
    Pass::new("constant folding", fold_program, &witnesses)
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Bug {
    /// An operation is folded although a parameter hides it.
    IgnoresParameters,
    /// An operation is folded although a field hides it.
    IgnoresFields,
    /// A quotient leaves no negative remainder, although `div` rounds toward zero.
    EuclideanDivision,
    /// Every record counts as true, although `cond` takes `{}` as false.
    EmptyRecordIsTrue,
}

fn fold_program(program: &Expr, bug: Option<Bug>) -> Expr {
    let mut rebound = BTreeSet::new();
    for (node, _) in program.walk() {
        match node.form() {
            Form::Fun(param, _) if bug != Some(Bug::IgnoresParameters) => {
                rebound.insert(param.clone());
            }
            Form::Record(fields) if bug != Some(Bug::IgnoresFields) => {
                rebound.extend(fields.iter().map(|field| field.name.clone()));
            }
            _ => {}
        }
    }
    fold(program, &rebound, bug)
}

fn fold(expr: &Expr, rebound: &BTreeSet<Name>, bug: Option<Bug>) -> Expr {
    let expr = expr.map_children(|child| fold(child, rebound, bug));
    let Form::App(head, arguments) = expr.form() else { return expr };
    let Some(operation) = head.variable().filter(|name| !rebound.contains(name)) else {
        return expr;
    };
    let folded = match (&*operation, &**arguments) {
        ("cond", [test, yes, no]) => {
            truth(test, bug).map(|is_true| if is_true { yes.clone() } else { no.clone() })
        }
        (_, [left, right])
            if let (Form::Int(left), Form::Int(right)) = (left.form(), right.form()) =>
        {
            calculate(&operation, left, right, bug).map(|number| Form::Int(number).into())
        }
        _ => None,
    };
    folded.unwrap_or(expr)
}

fn truth(test: &Expr, bug: Option<Bug>) -> Option<bool> {
    match test.form() {
        Form::Int(number) => Some(!number.is_zero()),
        Form::Record(fields) => Some(!fields.is_empty() || bug == Some(Bug::EmptyRecordIsTrue)),
        _ => None,
    }
}

fn calculate(operation: &str, left: &Int, right: &Int, bug: Option<Bug>) -> Option<Int> {
    match operation {
        "plus" | "add" => Some(left + right),
        "minus" => Some(left - right),
        "mult" => Some(left * right),
        "div" if bug == Some(Bug::EuclideanDivision) => {
            left.to_i64()?.checked_div_euclid(right.to_i64()?).map(Int::from)
        }
        "div" => left.checked_div(right),
        _ => None,
    }
}
