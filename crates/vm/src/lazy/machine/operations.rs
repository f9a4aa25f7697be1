//! The rules of the predefined operations.

use plkit_diagnostics::Result;
use plkit_semantics::Run;

use super::Machine;
use crate::lazy::code::Code;
use crate::lazy::errors;
use crate::lazy::heap::{Thunk, Whnf, Word};
use crate::lazy::state::{Application, Focus, Frame, Operand};
use plkit_lazyrec::engine::{Argument, Engine, Head, Operation, Spine};

/// Two operands, and for `cond` a third.
type Operands = (Operand, Operand, Option<Operand>);

impl Machine<'_> {
    /// The operands of `operation` and the last of them, if `application` has them all.
    #[inline(always)]
    pub(super) fn written_operands(
        &self,
        operation: Operation,
        Application { next: first, env, .. }: Application,
    ) -> Option<(Operands, Code)> {
        let second = self.program[first].next?;
        let third =
            if operation == Operation::Cond { Some(self.program[second].next?) } else { None };
        let operand = |code| Operand::Written(code, env);
        Some(((operand(first), operand(second), third.map(operand)), third.unwrap_or(second)))
    }

    /// Starts an operation if it has just got its last argument, and gives its first.
    pub(super) fn start_if_complete(&mut self, spine: &Spine<Word>) -> Option<Thunk> {
        let operation = spine.as_operation().filter(|_| !spine.lacks_arguments())?;
        let arguments = spine.in_order();
        let first = arguments[0];
        let [second, third] = [1, 2].map(|at| arguments.get(at).copied().map(Operand::Passed));
        self.wait_for_first(operation, (Operand::Passed(first), second?, third));
        Some(first.thunk)
    }

    #[inline(always)]
    pub(super) fn operate(
        &mut self,
        operation: Operation,
        (first, second, third): Operands,
        run: &mut Run,
    ) -> Result<Focus> {
        match (self.known(first), third) {
            (Some(test), Some(no)) => Ok(self.choose((test, first.written()), [second, no])),
            (Some(left), None) => self.go_right(operation, (left, first.written()), second, run),
            (None, _) => Ok(self.wait_for_first(operation, (first, second, third))),
        }
    }

    #[inline(always)]
    fn wait_for_first(&mut self, operation: Operation, (first, second, third): Operands) -> Focus {
        self.frames.push(match third {
            Some(no) => Frame::Cond(first.written(), [second, no]),
            None => Frame::Left(operation, first.written(), second),
        });
        self.enter(first)
    }

    /// `cond c a b → b` if `c` is `0` or `{}`, and otherwise `a`
    #[inline(always)]
    pub(super) fn choose(&mut self, test: (Word, Code), [yes, no]: [Operand; 2]) -> Focus {
        let Some(truth) = self.truth(test.0) else {
            let [yes, no] = [yes, no].map(|branch| branch.delayed(&mut self.heap));
            let arguments = [self.evaluated(test), yes, no];
            return self.stuck(Head::Operation(Operation::Cond), arguments);
        };
        self.enter(if truth { yes } else { no })
    }

    #[inline(always)]
    pub(super) fn go_right(
        &mut self,
        operation: Operation,
        (left, written): (Word, Code),
        right: Operand,
        run: &mut Run,
    ) -> Result<Focus> {
        let written = [written, right.written()];
        if let Some(right) = self.known(right) {
            return self.calculate(operation, [left, right], written, run);
        }
        self.frames.push(Frame::Right(operation, left, written));
        Ok(self.enter(right))
    }

    /// `plus n₁ n₂ → n₁ + n₂`, and so on
    #[inline(always)]
    pub(super) fn calculate(
        &mut self,
        operation: Operation,
        [left, right]: [Word; 2],
        written: [Code; 2],
        run: &mut Run,
    ) -> Result<Focus> {
        self.at = written;
        let operands = self.heap.as_long(left).zip(self.heap.as_long(right));
        match operands.and_then(|(left, right)| calculate_in_word(operation, left, right)) {
            Some(number) if run.limits().integer_bits >= u64::from(i64::BITS) => {
                Ok(Focus::Return(self.heap.long(number)))
            }
            _ => self.calculate_slowly(operation, [left, right], run).map(Focus::Return),
        }
    }

    /// Which branch `cond` takes, unless `test` is stuck.
    #[inline(always)]
    fn truth(&self, test: Word) -> Option<bool> {
        if let Some(number) = self.heap.as_long(test) {
            Some(number != 0)
        } else if let Some(record) = self.heap.as_record(test) {
            Some(!self.program.fields(record).is_empty())
        } else if let Whnf::Spine(spine) = self.heap.whnf(test) {
            spine.lacks_arguments().then_some(true)
        } else {
            Some(true)
        }
    }

    #[inline(never)]
    fn calculate_slowly(
        &mut self,
        operation: Operation,
        values: [Word; 2],
        run: &mut Run,
    ) -> Result<Word> {
        let operands = [0, 1].map(|side| (values[side], self.at[side]));
        let result = match values.map(|value| self.heap.whnf(value)) {
            [Whnf::Int(left), Whnf::Int(right)] => operation.calculate(&left, &right),
            _ => None,
        };
        match result {
            Some(number) => {
                let value = self.heap.integer(&run.integer(number, self.span())?);
                self.after_allocating();
                Ok(value)
            }
            None if self.is_inside_function => {
                let operands = operands.map(|operand| self.evaluated(operand));
                Ok(self.heap.stuck(Head::Operation(operation), operands))
            }
            None => Err(errors::undefined(operation, operands, &self.heap)),
        }
    }

    fn evaluated(&mut self, (value, written): (Word, Code)) -> Argument<Word> {
        Argument { thunk: self.heap.done(value), written }
    }

    #[inline(always)]
    fn enter(&mut self, operand: Operand) -> Focus {
        self.at = [operand.written(); 2];
        operand.focus()
    }
}

/// The result of an arithmetic operation, if it has one that fits a machine word.
#[inline(always)]
fn calculate_in_word(operation: Operation, left: i64, right: i64) -> Option<i64> {
    match operation {
        Operation::Plus | Operation::Add => left.checked_add(right),
        Operation::Minus => left.checked_sub(right),
        Operation::Mult => left.checked_mul(right),
        Operation::Div => left.checked_div(right),
        Operation::Cond => None,
    }
}
