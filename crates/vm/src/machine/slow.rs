//! The rare cases: big integers, jumps, and errors.
//!
//! Arithmetic and errors go through the languages' own primitives, so they cannot differ from the rules.

use plkit_diagnostics::{ErrorKind, Result};
use plkit_fiber::Primitive;
use plkit_fiber::extension::primitives;
use plkit_semantics::errors;

use super::{Machine, export};
use crate::code::{CLOSURE, FIRST_ARGUMENT, Op, Register, Site};
use crate::extension::{Extension, Family};
use crate::word::{Header, Tag, Word};
use crate::{SimpleValue, Value};

impl<X: Extension> Machine<'_, '_, X> {
    /// Does the instruction that the tight loop has stopped at.
    pub(super) fn slow(&mut self) -> Result<()> {
        let literal = |word: i32| Word(word.into());
        match self.code.ops[self.state.pc] {
            Op::Add(to, a, b)
            | Op::Sub(to, a, b)
            | Op::Mul(to, a, b)
            | Op::Div(to, a, b)
            | Op::Mod(to, a, b) => self.arithmetic(to, self.get(a), self.get(b)),
            Op::AddLiteral(to, a, b) | Op::SubLiteral(to, a, b) => {
                self.arithmetic(to, self.get(a), literal(b))
            }
            Op::IfEqual(on, a, b, target)
            | Op::IfLess(on, a, b, target)
            | Op::IfAtMost(on, a, b, target) => {
                self.comparison(on, self.get(a), self.get(b), target)
            }
            Op::IfEqualLiteral(on, a, b, target)
            | Op::IfLessLiteral(on, a, b, target)
            | Op::IfAtMostLiteral(on, a, b, target) => {
                self.comparison(on, self.get(a), literal(b), target)
            }

            Op::Call { frame, arity } | Op::TailCall { frame, arity } => self.call(frame, arity),
            Op::Capture(to) => {
                self.capture(to, false);
                Ok(())
            }
            Op::CaptureReturn(to) => {
                self.capture(to, true);
                Ok(())
            }
            Op::Underflow => {
                self.resume(self.link, self.get(0));
                Ok(())
            }
            Op::Throw(thrown) => {
                let exception = self.get(thrown);
                let site = &self.code.sites[self.state.pc];
                if self.throw(exception) { Ok(()) } else { self.fail(site, exception) }
            }

            Op::IfTrue(_, culprit, _)
            | Op::Callable(culprit)
            | Op::IfEmpty(_, culprit, _)
            | Op::Proj(_, culprit, _)
            | Op::Cons(_, _, culprit)
            | Op::Head(_, culprit)
            | Op::Tail(_, culprit) => self.fail(&self.code.sites[self.state.pc], self.get(culprit)),
            _ => self.fail(&self.code.sites[self.state.pc], Word::NIL),
        }
    }

    fn arithmetic(&mut self, to: Register, left: Word, right: Word) -> Result<()> {
        if let Value::Int(number) = self.operate(left, right)? {
            let word = self.state.heap.integer(number);
            self.set(to, word);
        }
        self.state.pc += 1;
        self.collect_if_full();
        Ok(())
    }

    fn comparison(&mut self, on: bool, left: Word, right: Word, target: u32) -> Result<()> {
        let jumps = self.operate(left, right)? == Value::Bool(on);
        self.state.pc = if jumps { target as usize } else { self.state.pc + 1 };
        Ok(())
    }

    fn operate(&mut self, left: Word, right: Word) -> Result<Value> {
        let [left, right] = [left, right].map(|word| export::glimpse(word, &self.state.heap));
        match &self.code.sites[self.state.pc] {
            Site::Subtract(steps) => {
                let negated = primitives::operate(&steps[0], &right, &Value::from(-1), self.run)?;
                primitives::operate(&steps[1], &left, &negated, self.run)
            }
            Site::AtMost(tests) => match primitives::operate(&tests[0], &left, &right, self.run)? {
                Value::Bool(false) => primitives::operate(&tests[1], &left, &right, self.run),
                equal => Ok(equal),
            },
            Site::Operate(operation) => primitives::operate(operation, &left, &right, self.run),
            Site::Integers(operation, span) => {
                let is_sum = operation.primitive == Primitive::Add;
                let values = [&left, &right].map(SimpleValue::of);
                let symbol = if is_sum { "+" } else { "*" };
                let (left, right) =
                    errors::expect_integers(symbol, [&operation.left, &operation.right], values)?;
                self.run
                    .integer(if is_sum { left + right } else { left * right }, *span)
                    .map(Value::Int)
            }
            _ => unreachable!("arithmetic is compiled with its operation"),
        }
    }

    /// A call of something other than a closure of the right arity.
    fn call(&mut self, frame: Register, arity: u16) -> Result<()> {
        let function = self.get(frame + CLOSURE);
        let site = &self.code.sites[self.state.pc];
        let (Some(index), Site::Call(callee, _)) = (function.index(Tag::Function), site) else {
            return self.fail(site, function);
        };
        let takes = Some(self.state.heap.words[index].header().arity)
            .filter(|arity| *arity != Header::FRAME);
        primitives::check_arity(callee, takes.unwrap_or(1).into(), arity.into())?;
        self.resume(function, self.get(frame + FIRST_ARGUMENT));
        Ok(())
    }

    /// The error that `site` makes of `culprit`.
    #[cold]
    fn fail(&self, site: &Site<X>, culprit: Word) -> Result<()> {
        let value = export::glimpse(culprit, &self.state.heap);
        match site {
            Site::Truth(test, written) => primitives::truth(&value, test, *written).map(drop),
            Site::IsEmpty(list, written) => primitives::is_empty(&value, list, *written).map(drop),
            Site::Proj(tuple, index, written) => {
                primitives::project(&value, tuple, index, *written).map(drop)
            }
            Site::Cons(tail) => primitives::cons(Value::from(0), &value, tail).map(drop),
            Site::Head(list) => primitives::head(&value, list).map(drop),
            Site::Tail(list) => primitives::tail(&value, list).map(drop),
            Site::Target(target, member) => {
                let need = format!("`.{member}` needs a box");
                Err(errors::mismatch(ErrorKind::NotABox, &need, target, &SimpleValue::of(&value)))
            }
            Site::Call(callee, _) if X::FAMILY == Family::Fvae => {
                Err(errors::not_a_function(callee, &SimpleValue::of(&value)))
            }
            Site::Call(callee, _) => Err(errors::not_a_function(callee, &value)),
            Site::Throw(span) => Err(errors::uncaught_exception(&value, *span)),
            Site::Unbound(name, span, in_scope) => {
                let error = errors::free_identifier(name, *span, &in_scope());
                Err(if X::FAMILY == Family::Fiber {
                    primitives::advise_on_free(error, name)
                } else {
                    error
                })
            }
            Site::None
            | Site::Operate(_)
            | Site::Integers(..)
            | Site::Subtract(_)
            | Site::AtMost(_) => Ok(()),
        }?;
        unreachable!("the rules accept a value that the machine has refused")
    }
}
