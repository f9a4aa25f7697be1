//! Constant propagation, inlining of direct calls, and dead code removal for FIBER.

use plkit::fiber::{BinaryOp, Expr, Form, Lambda, Name};

use crate::names::{FreshNames, Scope, is_bound, is_free, map_in_scope};
use crate::pass::Pass;

/// The pass, with a witness for each of its bugs.
pub(crate) fn pass() -> Pass<Form> {
    let witnesses = [
        (Bug::PatternDoesNotShadow, "val x = 1; val (x, y) = (2, 3); x"),
        (Bug::DefDoesNotShadow, "val f = 1; def f() = 2; f()"),
        (Bug::ArgumentSeesParameter, "val x = 1; ((x, y) => y)(2, x)"),
        (Bug::IgnoresArity, "(x => x)(1, 2)"),
        (Bug::DivisionIsPure, "val x = 1 / 0; 2"),
        (Bug::IgnoresCallsInGroup, "def f() = 1; def g() = f(); g()"),
    ];
    Pass::new("propagation and dead code", optimize, &witnesses)
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Bug {
    /// A constant is propagated past `val (x, y) = …`, which binds its name again.
    PatternDoesNotShadow,
    /// A constant is propagated into a group of `def`s that binds its name again.
    DefDoesNotShadow,
    /// The parameters of an inlined call are bound one by one, so they capture later arguments.
    ArgumentSeesParameter,
    /// A call with the wrong number of arguments is inlined.
    IgnoresArity,
    /// An unused quotient is dropped, although the divisor may be zero.
    DivisionIsPure,
    /// A `def` counts as dead although another one in its group calls it.
    IgnoresCallsInGroup,
}

fn optimize(program: &Expr, bug: Option<Bug>) -> Expr {
    let inlined = inline_calls(program, &mut FreshNames::avoiding(program), bug);
    let propagated = propagate(&inlined, bug);
    remove_dead_code(&propagated, &Scope::new(), bug)
}

/// Turns `((x, y) => e)(a, b)` into `val x1 = a; val y1 = b; val x = x1; val y = y1; e`.
fn inline_calls(expr: &Expr, fresh: &mut FreshNames, bug: Option<Bug>) -> Expr {
    let expr = expr.map_children(|child| inline_calls(child, fresh, bug));
    let Form::App(callee, arguments) = expr.form() else { return expr };
    let Form::Fun(Lambda { params, body }) = callee.form() else { return expr };
    if params.len() != arguments.len() && bug != Some(Bug::IgnoresArity) {
        return expr;
    }
    let mut bindings = Vec::from_iter(params.iter().cloned().zip(arguments.iter().cloned()));
    if bug != Some(Bug::ArgumentSeesParameter) {
        let mut copies = Vec::new();
        for (name, _) in &mut bindings {
            let temporary = fresh.next(name);
            copies.push((name.clone(), Form::Id(temporary.clone()).into()));
            *name = temporary;
        }
        bindings.extend(copies);
    }
    bindings
        .into_iter()
        .rfold(body.clone(), |rest, (name, init)| Form::Val(name, init, rest).into())
}

fn propagate(expr: &Expr, bug: Option<Bug>) -> Expr {
    let expr = expr.map_children(|child| propagate(child, bug));
    match expr.form() {
        Form::Val(name, init, body)
            if matches!(init.form(), Form::Int(_) | Form::Bool(_) | Form::Nil) =>
        {
            substitute(body, name, init, bug)
        }
        _ => expr,
    }
}

fn substitute(expr: &Expr, name: &Name, constant: &Expr, bug: Option<Bug>) -> Expr {
    let ignores_binders = match expr.form() {
        Form::Id(used) if used == name => return constant.clone(),
        Form::ValTuple(..) => bug == Some(Bug::PatternDoesNotShadow),
        Form::Rec(functions, _) if bug == Some(Bug::DefDoesNotShadow) => {
            functions.iter().any(|(function, _)| function == name)
        }
        _ => false,
    };
    map_in_scope(expr, &Scope::new(), |child, scope| {
        let is_shadowed = is_bound(name, scope) && !ignores_binders;
        if is_shadowed { child.clone() } else { substitute(child, name, constant, bug) }
    })
}

fn remove_dead_code(expr: &Expr, scope: &Scope, bug: Option<Bug>) -> Expr {
    let expr = map_in_scope(expr, scope, |child, inner| remove_dead_code(child, inner, bug));
    match expr.form() {
        Form::Val(name, init, body) if is_pure(init, scope, bug) && !is_free(name, body) => {
            body.clone()
        }
        Form::Rec(functions, body) => {
            let is_used_in_group =
                |name: &Name| functions.iter().any(|(_, lambda)| is_free(name, &lambda.body));
            let checks_group = bug != Some(Bug::IgnoresCallsInGroup);
            let mut live = functions.clone();
            live.retain(|(name, _)| {
                is_free(name, body) || (checks_group && is_used_in_group(name))
            });
            if live.is_empty() { body.clone() } else { Form::Rec(live, body.clone()).into() }
        }
        _ => expr,
    }
}

/// Whether `expr` surely gives a value.
fn is_pure(expr: &Expr, scope: &Scope, bug: Option<Bug>) -> bool {
    match expr.form() {
        Form::Int(_) | Form::Bool(_) | Form::Nil | Form::Fun(_) => true,
        Form::Id(name) => is_bound(name, scope),
        Form::Tuple(elements) => elements.iter().all(|element| is_pure(element, scope, bug)),
        _ => is_pure_arithmetic(expr, bug),
    }
}

fn is_pure_arithmetic(expr: &Expr, bug: Option<Bug>) -> bool {
    let Form::Binary(op, left, right) = expr.form() else {
        return matches!(expr.form(), Form::Int(_));
    };
    let is_total = match op {
        BinaryOp::Add | BinaryOp::Sub | BinaryOp::Mul => true,
        BinaryOp::Div | BinaryOp::Mod => bug == Some(Bug::DivisionIsPure),
        _ => false,
    };
    is_total && is_pure_arithmetic(left, bug) && is_pure_arithmetic(right, bug)
}
