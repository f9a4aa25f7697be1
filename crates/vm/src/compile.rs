//! From the core tree to code, in one pass.
//!
//! Registers are handed out like a stack. An expression may use those from `top` on as it likes,
//! and writes its own register only once it has read all else. So that register may be `top`
//! itself, or a variable that the expression reads.

mod assembler;
mod calls;
mod conditions;
mod control;
mod imports;
mod outermost;
mod scope;
mod variables;

use plkit_fiber::{BinaryOp, Core, CoreForm, Operation, Primitive, Value, Written};
use plkit_syntax::{LimitChecker, Node};
use plkit_values::{Env, recurse};

use self::assembler::{Assembler, Body, Done, Unsuited};
use self::imports::Imports;
use self::outermost::Surface;
use self::scope::{Binding, SymbolTable};
use crate::code::{Code, Op, Register, Site};
use crate::extension::{Extension, Family};
use crate::heap::Heap;
use crate::word::Word;

/// Where the value of an expression goes.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Goal {
    Into(Register),
    Return,
}

struct Compiler<'w, X: Extension> {
    assembler: Assembler<X>,
    /// The function that is being compiled.
    body: Body<X>,
    checker: &'w LimitChecker,
    imports: Imports<'w, X::Function>,
}

/// The code of `program`, whose parts `lower` makes core trees of, and a heap that has its constants.
/// It is `None` if the program is [`Unsuited`], or uses a binding that is.
pub(crate) fn compile<S: Surface, X: Extension>(
    program: &Node<S>,
    lower: &dyn Fn(&Node<S>) -> Core<X>,
    bindings: &Env<Value<X::Function>>,
    checker: &LimitChecker,
) -> Option<(Code<X>, Heap)> {
    let mut assembler = Assembler::new();
    let imports = Imports::new(bindings, checker);
    let entry = assembler.label();
    let mut compiler = Compiler::<X> { assembler, body: Body::new(0), checker, imports };
    compiler.body.place(entry);
    compiler.program(program, lower, SymbolTable::default()).ok()?;
    Some((compiler.assembler.link(compiler.body, entry).ok()?, compiler.imports.heap))
}

impl<X: Extension> Compiler<'_, X> {
    fn expr(&mut self, expr: &Core<X>, scope: &SymbolTable, goal: Goal) -> Done {
        self.descend(expr, |this| this.form(expr, scope, goal))
    }

    /// Compiles `expr` by `work`, within the limits. The registers that it takes are then free again.
    fn descend(&mut self, expr: &Core<X>, work: impl FnOnce(&mut Self) -> Done) -> Done {
        if !self.checker.allows(expr.span()) {
            return Err(Unsuited);
        }
        self.scoped(|this| recurse(|| work(this)))
    }

    fn form(&mut self, expr: &Core<X>, scope: &SymbolTable, goal: Goal) -> Done {
        if conditions::is_test(expr) {
            let [yes, no] = [true, false].map(|truth| Core::from(CoreForm::Bool(truth)));
            return self.conditional([expr, &yes, &no], Written::If, scope, goal);
        }
        match expr.form() {
            CoreForm::If(test, yes, no, written) => {
                self.conditional([test, yes, no], *written, scope, goal)
            }
            CoreForm::Val(name, init, body) => {
                let binding = self.binding(init, scope)?;
                self.expr(body, &scope.bind(name, binding), goal)
            }
            CoreForm::Rec(functions, body) => {
                let scope = self.group(functions, scope)?;
                self.expr(body, &scope, goal)
            }
            CoreForm::App(callee, arguments) => self.call(expr, callee, arguments, scope, goal),
            CoreForm::Extension(form) => self.control(expr, form.own(), scope, goal),
            _ => match goal {
                Goal::Into(to) => self.value(expr, scope, to),
                Goal::Return if let Some(register) = self.register_of(expr, scope) => {
                    self.deliver(register, goal)
                }
                Goal::Return => {
                    let to = self.body.top;
                    self.value(expr, scope, to)?;
                    self.deliver(to, goal)
                }
            },
        }
    }

    /// The forms that end in one instruction, which writes `to`.
    fn value(&mut self, expr: &Core<X>, scope: &SymbolTable, to: Register) -> Done {
        if let Some(literal) = literal(expr, scope) {
            return self.emit(Op::Load(to, literal));
        }
        let (op, site) = match expr.form() {
            CoreForm::Id(name) => return self.variable(name, expr.span(), scope, to),
            CoreForm::Fun(lambda) => return self.closure(lambda, scope, to),
            CoreForm::Int(number) => {
                let word = self.imports.heap.integer(number.clone());
                (Op::Constant(to, self.assembler.constant(word)), Site::None)
            }
            CoreForm::Op(operation) => match self.arithmetic(operation, scope, to)? {
                (op, Site::Operate(operation)) if X::FAMILY == Family::Fvae => {
                    (op, Site::Integers(operation, expr.span()))
                }
                other => other,
            },
            CoreForm::Tuple(elements) => {
                let first = self.body.top;
                elements.iter().try_for_each(|element| self.push(element, scope).map(drop))?;
                (Op::Tuple(to, first, self.body.top - first), Site::None)
            }
            CoreForm::Proj(tuple, index, written) => {
                // No tuple has as many elements as there are registers.
                let position = index
                    .to_i64()
                    .and_then(|index| u16::try_from(index).ok())
                    .filter(|index| *index > 0);
                let op = Op::Proj(to, self.operand(tuple, scope)?, position.unwrap_or(u16::MAX));
                (op, Site::Proj(tuple.clone(), index.clone(), *written))
            }
            CoreForm::Cons(head, tail) => (
                Op::Cons(to, self.operand(head, scope)?, self.operand(tail, scope)?),
                Site::Cons(tail.clone()),
            ),
            CoreForm::Head(list) => {
                (Op::Head(to, self.operand(list, scope)?), Site::Head(list.clone()))
            }
            CoreForm::Tail(list) => {
                (Op::Tail(to, self.operand(list, scope)?), Site::Tail(list.clone()))
            }
            _ => return self.expr(expr, scope, Goal::Into(to)),
        };
        self.emit_at(op, site)
    }

    fn arithmetic(
        &mut self,
        operation: &Operation<X>,
        scope: &SymbolTable,
        to: Register,
    ) -> Done<(Op, Site<X>)> {
        let left = self.operand(&operation.left, scope)?;
        // `a - b` was desugared to `a + b * -1`.
        if let (Written::Binary(BinaryOp::Sub), Primitive::Add, CoreForm::Op(negation)) =
            (operation.written, operation.primitive, operation.right.form())
        {
            let op = match integer_literal(&negation.left, scope) {
                Some(right) => Op::SubLiteral(to, left, right),
                None => Op::Sub(to, left, self.operand(&negation.left, scope)?),
            };
            return Ok((op, Site::Subtract(Box::new([negation.clone(), operation.clone()]))));
        }
        let op = match (operation.primitive, integer_literal(&operation.right, scope)) {
            (Primitive::Add, Some(right)) => Op::AddLiteral(to, left, right),
            (Primitive::Add, None) => Op::Add(to, left, self.operand(&operation.right, scope)?),
            (Primitive::Mul, _) => Op::Mul(to, left, self.operand(&operation.right, scope)?),
            (Primitive::Div, _) => Op::Div(to, left, self.operand(&operation.right, scope)?),
            (Primitive::Mod, _) => Op::Mod(to, left, self.operand(&operation.right, scope)?),
            (Primitive::Eq | Primitive::Lt, _) => {
                unreachable!("a comparison is compiled as a condition")
            }
        };
        Ok((op, Site::Operate(operation.clone())))
    }

    /// A register with the value of `expr`: that of a variable, or else a new one.
    fn operand(&mut self, expr: &Core<X>, scope: &SymbolTable) -> Done<Register> {
        self.register_of(expr, scope).map_or_else(|| self.push(expr, scope), Ok)
    }

    /// A new register with the value of `expr`.
    fn push(&mut self, expr: &Core<X>, scope: &SymbolTable) -> Done<Register> {
        self.expr(expr, scope, Goal::Into(self.body.top))?;
        self.reserve(1)
    }

    /// Hands the value in `from` to `goal`.
    fn deliver(&mut self, from: Register, goal: Goal) -> Done {
        match goal {
            Goal::Into(to) if to == from => Ok(()),
            Goal::Into(to) => self.emit(Op::Move(to, from)),
            Goal::Return => self.emit(Op::Return(from)),
        }
    }

    fn emit(&mut self, op: Op) -> Done {
        self.emit_at(op, Site::None)
    }

    fn emit_at(&mut self, op: Op, site: Site<X>) -> Done {
        self.assembler.emit(&mut self.body, op, site)
    }

    fn reserve(&mut self, count: usize) -> Done<Register> {
        self.assembler.reserve(&mut self.body, count)
    }

    /// Runs `compile`, and frees the registers that it reserves.
    fn scoped(&mut self, compile: impl FnOnce(&mut Self) -> Done) -> Done {
        let top = self.body.top;
        let done = compile(self);
        self.body.top = top;
        done
    }
}

/// The value of `expr`, if it is known now and fits an instruction.
fn literal<X>(expr: &Core<X>, scope: &SymbolTable) -> Option<i32> {
    let word = match expr.form() {
        CoreForm::Int(number) => Word::small(number.to_i64()?)?,
        CoreForm::Bool(truth) => Word::boolean(*truth),
        CoreForm::Nil => Word::NIL,
        CoreForm::Id(name) if let Some(Binding::Literal(literal)) = scope.get(name) => {
            return Some(literal);
        }
        CoreForm::Op(Operation { primitive: Primitive::Mul, left, right, .. })
            if let (CoreForm::Int(left), CoreForm::Int(right)) = (left.form(), right.form()) =>
        {
            Word::small(left.to_i64()?.checked_mul(right.to_i64()?)?)?
        }
        _ => return None,
    };
    word.0.try_into().ok()
}

fn integer_literal<X>(expr: &Core<X>, scope: &SymbolTable) -> Option<i32> {
    literal(expr, scope).filter(|literal| Word((*literal).into()).as_small().is_some())
}
