//! Conversion of FVAE to continuation-passing style (CPS).
//!
//! A function `x => e` becomes `x => k => …`, and gives its result to the continuation `k`.

use plkit::fvae::{Expr, Form, Name};

use crate::names::FreshNames;
use crate::pass::Pass;

/// The pass, with a witness for each of its bugs.
pub(crate) fn pass() -> Pass<Form> {
    let witnesses = [
        (Bug::AssumesKIsFresh, "(k => k + 1)(2)"),
        (Bug::AssumesCounterIsFresh, "val v2 = 5; 1 + v2"),
        (Bug::ReusesTemporaries, "1 + 2 * 3"),
        (Bug::ValCapturesContinuation, "val x = 1; (val x = 2; x) + x"),
    ];
    Pass::new("CPS conversion", convert, &witnesses)
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Bug {
    /// The continuation of every function is called `k`, which the program may use too.
    AssumesKIsFresh,
    /// New names come from a counter, with no check that the program lacks them.
    AssumesCounterIsFresh,
    /// All operators share two names for their operands, so an inner one hides an outer one.
    ReusesTemporaries,
    /// The continuation of a `val` moves under its name, and so that name stays in scope.
    ValCapturesContinuation,
}

fn convert(program: &Expr, bug: Option<Bug>) -> Expr {
    let mut fresh = match bug {
        Some(Bug::AssumesCounterIsFresh) => FreshNames::unchecked(),
        _ => FreshNames::avoiding(program),
    };
    let result = fresh.next("v");
    let shared_operands = (fresh.next("left"), fresh.next("right"));
    let mut converter = Converter { fresh, shared_operands, bug };
    converter.convert(program, function(&result, variable(&result)))
}

struct Converter {
    fresh: FreshNames,
    /// The names for [`Bug::ReusesTemporaries`].
    shared_operands: (Name, Name),
    bug: Option<Bug>,
}

impl Converter {
    /// An expression that gives the value of `expr` to `continuation`.
    fn convert(&mut self, expr: &Expr, continuation: Expr) -> Expr {
        match expr.form() {
            Form::Num(_) | Form::Id(_) | Form::Extension(_) => call(continuation, expr.clone()),
            Form::Fun(param, body) => {
                let exit = match self.bug {
                    Some(Bug::AssumesKIsFresh) => Name::from("k"),
                    _ => self.fresh.next("k"),
                };
                let body = self.convert(body, variable(&exit));
                call(continuation, function(param, function(&exit, body)))
            }
            Form::Add(left, right) => self.convert_operands(left, right, |left, right| {
                call(continuation, Form::Add(left, right).into())
            }),
            Form::Mul(left, right) => self.convert_operands(left, right, |left, right| {
                call(continuation, Form::Mul(left, right).into())
            }),
            Form::App(callee, argument) => {
                self.convert_operands(callee, argument, |callee, argument| {
                    call(call(callee, argument), continuation)
                })
            }
            Form::Val(name, init, body) if self.bug == Some(Bug::ValCapturesContinuation) => {
                let body = self.convert(body, continuation);
                self.convert(init, function(name, body))
            }
            Form::Val(name, init, body) => {
                let exit = self.fresh.next("k");
                let body = self.convert(body, variable(&exit));
                let converted = self.convert(init, function(name, body));
                Form::Val(exit, continuation, converted).into()
            }
        }
    }

    /// Evaluates `left` and then `right`, and goes on with what `combine` makes of their values.
    fn convert_operands(
        &mut self,
        left: &Expr,
        right: &Expr,
        combine: impl FnOnce(Expr, Expr) -> Expr,
    ) -> Expr {
        let (left_name, right_name) = match self.bug {
            Some(Bug::ReusesTemporaries) => self.shared_operands.clone(),
            _ => (self.fresh.next("v"), self.fresh.next("v")),
        };
        let after_right = combine(variable(&left_name), variable(&right_name));
        let after_left = self.convert(right, function(&right_name, after_right));
        self.convert(left, function(&left_name, after_left))
    }
}

fn variable(name: &Name) -> Expr {
    Form::Id(name.clone()).into()
}

fn function(param: &Name, body: Expr) -> Expr {
    Form::Fun(param.clone(), body).into()
}

fn call(callee: Expr, argument: Expr) -> Expr {
    Form::App(callee, argument).into()
}
