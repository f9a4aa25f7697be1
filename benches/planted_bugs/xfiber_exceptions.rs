//! Simplification of exceptions for X-FIBER.
//!
//! A `try` whose body cannot throw is removed, and `try throw e catch h` becomes `val x = e; h(x)`.

use plkit::xfiber::{Control, Expr, Form, Name};

use crate::names::FreshNames;
use crate::pass::Pass;

/// The pass, with a witness for each of its bugs.
pub(crate) fn pass() -> Pass<Form> {
    let witnesses = [
        (Bug::CallsCannotThrow, "val f = () => throw 1; try f() catch e => e"),
        (Bug::HandlersCannotThrow, "try (try 1 + throw 1 catch e => throw 2) catch e => e"),
        (Bug::OperandCannotThrow, "try throw throw 1 catch e => e"),
        (Bug::HandlerRunsFirst, "(() => try throw (return 1) catch return 2)()"),
        (Bug::AssumesEIsFresh, "val e = 1; try throw 2 catch x => e"),
    ];
    Pass::new("exceptions", simplify_exceptions, &witnesses)
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Bug {
    /// A `try` is removed although its body calls a function, which may throw.
    CallsCannotThrow,
    /// An inner `try` counts as catching everything, although its handler may throw.
    HandlersCannotThrow,
    /// The operand of a `throw` leaves its `try`, although it may throw too.
    OperandCannotThrow,
    /// `try throw e catch h` becomes `h(e)`, which evaluates `h` before `e`.
    HandlerRunsFirst,
    /// The thrown value is always called `e`, which the handler may use too.
    AssumesEIsFresh,
}

fn simplify_exceptions(program: &Expr, bug: Option<Bug>) -> Expr {
    let exception = match bug {
        Some(Bug::AssumesEIsFresh) => Name::from("e"),
        _ => FreshNames::avoiding(program).next("e"),
    };
    simplify(program, &exception, bug)
}

/// `exception` is the name to give to a thrown value.
fn simplify(expr: &Expr, exception: &Name, bug: Option<Bug>) -> Expr {
    let expr = expr.map_children(|child| simplify(child, exception, bug));
    let Form::Extension(Control::Try(body, handler)) = expr.form() else { return expr };
    if !may_throw(body, bug) {
        return body.clone();
    }
    let Form::Extension(Control::Throw(thrown)) = body.form() else { return expr };
    if may_throw(thrown, bug) && bug != Some(Bug::OperandCannotThrow) {
        return expr;
    }
    if bug == Some(Bug::HandlerRunsFirst) {
        return Form::App(handler.clone(), vec![thrown.clone()]).into();
    }
    let call = Form::App(handler.clone(), vec![Form::Id(exception.clone()).into()]);
    Form::Val(exception.clone(), thrown.clone(), call.into()).into()
}

fn may_throw(expr: &Expr, bug: Option<Bug>) -> bool {
    match expr.form() {
        Form::Fun(_) => false,
        Form::Extension(Control::Throw(_)) => true,
        Form::Extension(Control::Try(..)) => bug != Some(Bug::HandlersCannotThrow),
        Form::App(..) if bug != Some(Bug::CallsCannotThrow) => true,
        _ => expr.children().iter().any(|child| may_throw(child, bug)),
    }
}
