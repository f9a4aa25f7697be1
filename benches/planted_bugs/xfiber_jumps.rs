//! Removal of needless jumps for X-FIBER.
//!
//! It removes an unused `vcc`, a jump in tail position, and a function that is called
//! where it is written.

use plkit::xfiber::{Control, Expr, Form, Lambda, Name};

use crate::names::is_free;
use crate::pass::Pass;

/// The pass, with a witness for each of its bugs.
pub(crate) fn pass() -> Pass<Form> {
    let witnesses = [
        (Bug::IgnoresUseInArgument, "vcc k; k(1 + k(2))"),
        (Bug::IgnoresShadowedContinuation, "vcc k; val k = x => x + 1; k(1)"),
        (Bug::TestIsTail, "(() => if (return true) 1 else 2)()"),
        (Bug::HandlerIsTail, "(() => try throw 1 catch return 2)()"),
        (Bug::InlinesReturn, "(x => 1 + return x)(5)"),
    ];
    Pass::new("continuations and return", remove_jumps, &witnesses)
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Bug {
    /// `vcc k; k(e)` becomes `e`, although `e` may use `k` too.
    IgnoresUseInArgument,
    /// A tail call of `k` counts as a jump, although `k` has been bound again.
    IgnoresShadowedContinuation,
    /// The test of an `if` counts as a tail position.
    TestIsTail,
    /// The expression after `catch` counts as a tail position, although its value is then called.
    HandlerIsTail,
    /// A function with a `return` is inlined, so the `return` leaves another function.
    InlinesReturn,
}

/// A way to leave an expression with a value.
#[derive(Clone, Copy)]
enum Jump<'a> {
    Return,
    Continuation(&'a Name),
}

fn remove_jumps(expr: &Expr, bug: Option<Bug>) -> Expr {
    let expr = expr.map_children(|child| remove_jumps(child, bug));
    match expr.form() {
        Form::Extension(Control::Vcc(name, body)) => {
            let is_one_jump = argument_of(Jump::Continuation(name), body).is_some();
            let ignores_uses = is_one_jump && bug == Some(Bug::IgnoresUseInArgument);
            let body = remove_tail_jumps(body, Jump::Continuation(name), bug);
            if ignores_uses || !is_free(name, &body) {
                return body;
            }
            Form::Extension(Control::Vcc(name.clone(), body)).into()
        }
        Form::Fun(lambda) => Form::Fun(remove_tail_returns(lambda, bug)).into(),
        Form::Rec(functions, body) => {
            let functions = functions
                .iter()
                .map(|(name, lambda)| (name.clone(), remove_tail_returns(lambda, bug)));
            Form::Rec(functions.collect(), body.clone()).into()
        }
        Form::App(callee, arguments) if let Form::Fun(lambda) = callee.form() => {
            inline(lambda, arguments, bug).unwrap_or(expr)
        }
        _ => expr,
    }
}

fn inline(lambda: &Lambda<Form>, arguments: &[Expr], bug: Option<Bug>) -> Option<Expr> {
    let has_return = lambda.body.walk().any(|(node, _)| argument_of(Jump::Return, &node).is_some());
    if has_return && bug != Some(Bug::InlinesReturn) {
        return None;
    }
    match (&*lambda.params, arguments) {
        ([], []) => Some(lambda.body.clone()),
        ([param], [argument]) => {
            Some(Form::Val(param.clone(), argument.clone(), lambda.body.clone()).into())
        }
        _ => None,
    }
}

fn remove_tail_returns(lambda: &Lambda<Form>, bug: Option<Bug>) -> Lambda<Form> {
    Lambda {
        params: lambda.params.clone(),
        body: remove_tail_jumps(&lambda.body, Jump::Return, bug),
    }
}

/// Replaces each `jump` that is the last thing that `expr` does by its argument.
fn remove_tail_jumps(expr: &Expr, jump: Jump<'_>, bug: Option<Bug>) -> Expr {
    if let Some(argument) = argument_of(jump, expr) {
        return argument.clone();
    }
    let in_tail = |child: &Expr| remove_tail_jumps(child, jump, bug);
    match expr.form() {
        Form::If(test, yes, no) => {
            let test = if bug == Some(Bug::TestIsTail) { in_tail(test) } else { test.clone() };
            Form::If(test, in_tail(yes), in_tail(no)).into()
        }
        Form::Val(name, init, body) => {
            let is_shadowed = matches!(jump, Jump::Continuation(target) if target == name);
            if is_shadowed && bug != Some(Bug::IgnoresShadowedContinuation) {
                return expr.clone();
            }
            Form::Val(name.clone(), init.clone(), in_tail(body)).into()
        }
        Form::Extension(Control::Try(body, handler)) => {
            let handler =
                if bug == Some(Bug::HandlerIsTail) { in_tail(handler) } else { handler.clone() };
            Form::Extension(Control::Try(in_tail(body), handler)).into()
        }
        _ => expr.clone(),
    }
}

/// The expression that `expr` jumps with, if it is this `jump`.
fn argument_of<'a>(jump: Jump<'_>, expr: &'a Expr) -> Option<&'a Expr> {
    match (jump, expr.form()) {
        (Jump::Return, Form::Extension(Control::Return(result))) => Some(result),
        (Jump::Continuation(name), Form::App(callee, arguments))
            if arguments.len() == 1 && callee.variable().as_ref() == Some(name) =>
        {
            arguments.first()
        }
        _ => None,
    }
}
