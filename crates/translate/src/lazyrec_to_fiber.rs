//! LazyRec without records into FIBER. The constructs are the same, but FIBER evaluates every argument.

use std::collections::BTreeSet;

use plkit_diagnostics::Result;
use plkit_fiber::{self as fiber, BinaryOp, Fiber};
use plkit_lazyrec::{Expr, Form};
use plkit_values::{Name, recurse};

use crate::support::fiber_trees::{function, number, val, variable};
use crate::support::names::{NewNames, avoid_keywords};
use crate::support::operations::{Bound, Operation};
use crate::support::{helper, untranslatable};

/// `cond` takes everything but 0 for true, even a function.
const IS_TRUE: &str = "c => !c.isInstanceOf[Int] || c != 0";

/// Respells a LazyRec program that has no records in FIBER.
///
/// **Guarantee:** if the translation gives an integer, the program gives the same one. The converse
/// holds unless an argument that the program does not need fails or never ends. After
/// [`delay_arguments`](crate::delay_arguments) it always holds.
///
/// ```
/// let program = plkit_lazyrec::parse("(x -> div x 2) (minus 9 1)")?;
/// assert_eq!(plkit_translate::lazyrec_to_fiber(&program)?.to_string(), "(x => x / 2)(9 - 1)");
/// # Ok::<(), plkit_fiber::Diagnostic>(())
/// ```
///
/// # Errors
///
/// A syntax error at the first record.
pub fn lazyrec_to_fiber(program: &Expr) -> Result<fiber::Expr> {
    with_fiber_forms(&avoid_keywords::<Fiber, _>(program))
}

/// The tree of FIBER for `program`, which may have FIBER's keywords as names.
pub(crate) fn with_fiber_forms(program: &Expr) -> Result<fiber::Expr> {
    let is_true = NewNames::beside(program).prefer("isTrue");
    let mut respelling = Respelling { is_true, needs_is_true: false, passed: BTreeSet::new() };
    let mut translated = respelling.respell(program, &Bound::new())?;

    let Respelling { is_true, mut needs_is_true, passed } = respelling;
    for name in passed.iter().rev() {
        let text = if let Some(Operation::Arithmetic(op)) = Operation::named(name) {
            format!("a => b => a {} b", op.symbol())
        } else {
            needs_is_true = true;
            format!("c => a => b => if ({is_true}(c)) a else b")
        };
        translated = val(name, helper::<Fiber>(&text), translated);
    }
    if needs_is_true {
        translated = val(&is_true, helper::<Fiber>(IS_TRUE), translated);
    }
    Ok(translated)
}

struct Respelling {
    is_true: Name,
    needs_is_true: bool,
    /// The operations that stand somewhere without all their arguments, and so need a definition.
    passed: BTreeSet<Name>,
}

impl Respelling {
    fn respell(&mut self, expr: &Expr, bound: &Bound) -> Result<fiber::Expr> {
        let form = match expr.form() {
            Form::Int(value) => number(value),
            Form::Id(name) => {
                if Operation::of(expr, bound).is_some() {
                    self.passed.insert(name.clone());
                }
                fiber::Form::Id(name.clone())
            }
            Form::Fun(param, body) => {
                let inside = bound.bind(param, ());
                function([param], recurse(|| self.respell(body, &inside))?)
            }
            Form::App(head, arguments) => recurse(|| self.application(head, arguments, bound))?,
            Form::Record(_) => return Err(untranslatable("records", expr.span())),
        };
        Ok(fiber::Expr::new(form, expr.span()))
    }

    fn application(
        &mut self,
        head: &Expr,
        arguments: &[Expr],
        bound: &Bound,
    ) -> Result<fiber::Form> {
        let (mut result, rest) = match (Operation::of(head, bound), arguments) {
            // ⟦plus a b⟧ = ⟦a⟧ + ⟦b⟧, and so on
            (Some(Operation::Arithmetic(op)), [a, b, rest @ ..]) => {
                (fiber::Form::Binary(op, self.respell(a, bound)?, self.respell(b, bound)?), rest)
            }
            // ⟦cond c a b⟧ = if (⟦c⟧ != 0) ⟦a⟧ else ⟦b⟧
            (Some(Operation::Cond), [c, a, b, rest @ ..]) => {
                let test = self.test(c, bound)?;
                (fiber::Form::If(test, self.respell(a, bound)?, self.respell(b, bound)?), rest)
            }
            (_, [first, rest @ ..]) => {
                let callee = self.respell(head, bound)?;
                (fiber::Form::App(callee, vec![self.respell(first, bound)?]), rest)
            }
            (_, []) => (self.respell(head, bound)?.form().clone(), arguments),
        };
        // ⟦e₀ e₁ e₂⟧ = ⟦e₀⟧(⟦e₁⟧)(⟦e₂⟧)
        for argument in rest {
            result = fiber::Form::App(result.into(), vec![self.respell(argument, bound)?]);
        }
        Ok(result)
    }

    /// The test of a `cond` as a boolean. `!=` will do if the test is sure to be an integer.
    fn test(&mut self, test: &Expr, bound: &Bound) -> Result<fiber::Expr> {
        use fiber::Form::{App, Binary, Int, Unary};
        let test = self.respell(test, bound)?;
        if matches!(test.form(), Int(_) | Unary(..) | Binary(..)) {
            return Ok(Binary(BinaryOp::Ne, test, Int(0.into()).into()).into());
        }
        self.needs_is_true = true;
        Ok(App(variable(&self.is_true), vec![test]).into())
    }
}
