//! Removal of temporaries for BFAE: `val x = e; x + 1` becomes `e + 1`.
//!
//! The name must have only one use, and nothing may be evaluated before that use.

use plkit::bfae::{Expr, Form, Name};

use crate::names::{free_uses, is_free};
use crate::pass::Pass;

/// The pass, with a witness for each of its bugs.
pub(crate) fn pass() -> Pass<Form> {
    let witnesses = [
        (Bug::DuplicatesEffects, "val b = Box(1); b.set(2); b.get"),
        (Bug::ReordersEffects, "val b = Box(1); val x = b.get; b.set(2) + x"),
        (Bug::MovesIntoFunction, "val x = 1.get; y => x"),
    ];
    Pass::new("temporaries", remove_temporaries, &witnesses)
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Bug {
    /// A name with several uses is replaced, so its effects happen several times.
    DuplicatesEffects,
    /// The initial value moves past other effects.
    ReordersEffects,
    /// The initial value moves into a function, which may run later or never.
    MovesIntoFunction,
}

fn remove_temporaries(expr: &Expr, bug: Option<Bug>) -> Expr {
    let expr = expr.map_children(|child| remove_temporaries(child, bug));
    let Form::Val(name, init, body) = expr.form() else {
        return expr;
    };
    let uses = free_uses(body).iter().filter(|used| *used == name).count();
    let has_one_use = uses == 1 || bug == Some(Bug::DuplicatesEffects);
    if !has_one_use || !is_evaluated_first(name, body, bug) {
        return expr;
    }
    body.substitute(name, init).unwrap_or(expr)
}

fn is_evaluated_first(name: &Name, expr: &Expr, bug: Option<Bug>) -> bool {
    match expr.form() {
        Form::Id(used) => used == name,
        Form::Fun(..) if bug != Some(Bug::MovesIntoFunction) => false,
        _ if !is_free(name, expr) => false,
        _ => {
            let children = expr.children();
            let mut operands =
                children.iter().filter(|child| !matches!(child.form(), Form::Num(_)));
            let starts_with_name = |operand: &Expr| is_evaluated_first(name, operand, bug);
            match bug {
                Some(Bug::ReordersEffects) => operands.any(starts_with_name),
                _ => operands.next().is_some_and(starts_with_name),
            }
        }
    }
}
