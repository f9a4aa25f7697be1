//! Conditions as jumps, so that `!`, `&&`, `||` and comparisons make no booleans.

use plkit_fiber::{BinaryOp, Core, CoreForm, Operation, Primitive, Written};

use super::scope::SymbolTable;
use super::{Compiler, Done, Goal, integer_literal};
use crate::code::{Op, Register, Site, Target};
use crate::extension::Extension;

/// Where to go, and on which truth value.
#[derive(Clone, Copy)]
struct Exit(bool, Target);

/// The whole condition that a value decides, which is what a `not a boolean` points at.
type Asker<'a, X> = (&'a Core<X>, Written);

type OnRegisters = fn(bool, Register, Register, Target) -> Op;
type OnLiteral = fn(bool, Register, i32, Target) -> Op;

/// Whether `expr` is one of the tests that have a jump of their own.
pub(super) fn is_test<X>(expr: &Core<X>) -> bool {
    match expr.form() {
        CoreForm::Op(operation) => jumps(operation.primitive).is_some(),
        CoreForm::IsEmpty(..) | CoreForm::Test(..) => true,
        _ => at_most(expr).is_some(),
    }
}

impl<X: Extension> Compiler<'_, X> {
    pub(super) fn conditional(
        &mut self,
        [test, yes, no]: [&Core<X>; 3],
        written: Written,
        scope: &SymbolTable,
        goal: Goal,
    ) -> Done {
        let otherwise = self.assembler.label();
        let end = self.assembler.label();
        self.branch(test, (test, written), scope, Exit(false, otherwise))?;
        self.expr(yes, scope, goal)?;
        if goal != Goal::Return {
            self.emit(Op::Jump(end))?;
        }
        self.body.place(otherwise);
        self.expr(no, scope, goal)?;
        self.body.place(end);
        Ok(())
    }

    /// Takes `exit` if `test` has its truth value, and otherwise goes on.
    fn branch(&mut self, test: &Core<X>, asker: Asker<X>, scope: &SymbolTable, exit: Exit) -> Done {
        let Exit(on, target) = exit;
        self.descend(test, |this| {
            let (op, site) = match test.form() {
                CoreForm::Bool(truth) if *truth == on => (Op::Jump(target), Site::None),
                CoreForm::Bool(_) => return Ok(()),
                CoreForm::If(first, yes, no, written) => {
                    return this.nested_branch((first, *written), [yes, no], asker, scope, exit);
                }
                CoreForm::Op(operation) if let Some(ops) = jumps(operation.primitive) => {
                    let op = this.compare([&operation.left, &operation.right], ops, scope, exit)?;
                    (op, Site::Operate(operation.clone()))
                }
                _ if let Some((operands, tests)) = at_most(test) => {
                    let op =
                        this.compare(operands, (Op::IfAtMost, Op::IfAtMostLiteral), scope, exit)?;
                    (op, Site::AtMost(Box::new(tests.map(Operation::clone))))
                }
                CoreForm::IsEmpty(list, written) => (
                    Op::IfEmpty(on, this.operand(list, scope)?, target),
                    Site::IsEmpty(list.clone(), *written),
                ),
                CoreForm::Test(tested, ty) => {
                    (Op::IfType(on, *ty, this.operand(tested, scope)?, target), Site::None)
                }
                _ => (
                    Op::IfTrue(on, this.operand(test, scope)?, target),
                    Site::Truth(asker.0.clone(), asker.1),
                ),
            };
            this.emit_at(op, site)
        })
    }

    /// Compiles `if (first) yes else no` as a condition. A branch that is a literal needs no code of its own.
    fn nested_branch(
        &mut self,
        first: Asker<X>,
        [yes, no]: [&Core<X>; 2],
        asker: Asker<X>,
        scope: &SymbolTable,
        exit: Exit,
    ) -> Done {
        let end = self.assembler.label();
        let leads_to = |truth: &bool| if *truth == exit.0 { exit.1 } else { end };
        match (yes.form(), no.form()) {
            (CoreForm::Bool(yes), CoreForm::Bool(no)) if yes != no => {
                self.branch(first.0, first, scope, Exit(*yes == exit.0, exit.1))?;
            }
            (CoreForm::Bool(truth), _) => {
                self.branch(first.0, first, scope, Exit(true, leads_to(truth)))?;
                self.branch(no, asker, scope, exit)?;
            }
            (_, CoreForm::Bool(truth)) => {
                self.branch(first.0, first, scope, Exit(false, leads_to(truth)))?;
                self.branch(yes, asker, scope, exit)?;
            }
            _ => {
                let otherwise = self.assembler.label();
                self.branch(first.0, first, scope, Exit(false, otherwise))?;
                self.branch(yes, asker, scope, exit)?;
                self.emit(Op::Jump(end))?;
                self.body.place(otherwise);
                self.branch(no, asker, scope, exit)?;
            }
        }
        self.body.place(end);
        Ok(())
    }

    fn compare(
        &mut self,
        [left, right]: [&Core<X>; 2],
        ops: (OnRegisters, OnLiteral),
        scope: &SymbolTable,
        Exit(on, target): Exit,
    ) -> Done<Op> {
        let left = self.operand(left, scope)?;
        Ok(match integer_literal(right, scope) {
            Some(right) => ops.1(on, left, right, target),
            None => ops.0(on, left, self.operand(right, scope)?, target),
        })
    }
}

/// The instructions that jump on `primitive`, if it is a comparison.
fn jumps(primitive: Primitive) -> Option<(OnRegisters, OnLiteral)> {
    match primitive {
        Primitive::Eq => Some((Op::IfEqual, Op::IfEqualLiteral)),
        Primitive::Lt => Some((Op::IfLess, Op::IfLessLiteral)),
        _ => None,
    }
}

type AtMost<'a, X> = ([&'a Core<X>; 2], [&'a Operation<X>; 2]);

/// The operands and the two tests of `val x₁ = a; val x₂ = b; if (x₁ == x₂) true else x₁ < x₂`.
/// Only the desugaring of `<=` makes an `if` that was written as `<=` or `>` and tests an operation.
fn at_most<X>(expr: &Core<X>) -> Option<AtMost<'_, X>> {
    if let CoreForm::Val(_, left, rest) = expr.form()
        && let CoreForm::Val(_, right, test) = rest.form()
        && let CoreForm::If(equal, _, less, Written::Binary(BinaryOp::Le | BinaryOp::Gt)) =
            test.form()
        && let (CoreForm::Op(equal), CoreForm::Op(less)) = (equal.form(), less.form())
    {
        return Some(([left, right], [equal, less]));
    }
    None
}
