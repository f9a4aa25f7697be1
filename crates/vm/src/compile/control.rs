//! X-FIBER's `vcc`, `return`, `throw` and `try`, and BFAE's forms.

use plkit_fiber::{Core, CoreForm};
use plkit_values::Name;

use super::scope::{Binding, SymbolTable};
use super::{Compiler, Done, Goal};
use crate::code::{CLOSURE, FIRST_ARGUMENT, Op, Site};
use crate::extension::{Extension, Own};

impl<X: Extension> Compiler<'_, X> {
    /// The `vcc return` that starts every body in X-FIBER needs no continuation: each function binds
    /// the name anew, so it never leaves this one.
    pub(super) fn function_body(&mut self, body: &Core<X>, scope: &SymbolTable) -> Done {
        match leading_vcc(body) {
            Some((name, body)) => self.expr(body, &scope.bind(name, Binding::Return), Goal::Return),
            None => self.expr(body, scope, Goal::Return),
        }
    }

    pub(super) fn control(
        &mut self,
        expr: &Core<X>,
        form: Own<X>,
        scope: &SymbolTable,
        goal: Goal,
    ) -> Done {
        match form {
            Own::Vcc(name, body) => self.vcc(name, body, scope, goal),
            Own::Throw(exception) => {
                let thrown = self.operand(exception, scope)?;
                self.emit_at(Op::Throw(thrown), Site::Throw(expr.span()))
            }
            Own::Try(body, handler) => self.attempt(body, handler, scope, goal),
            Own::GetBox(target) => {
                let to = if let Goal::Into(to) = goal { to } else { self.body.top };
                let op = Op::Proj(to, self.operand(target, scope)?, 1);
                self.emit_at(op, Site::Target(target.clone(), "get"))?;
                self.deliver(to, goal)
            }
            Own::SetBox(target, content) => {
                let place = self.operand(target, scope)?;
                // Reading it checks that it is a box, before the content has run.
                self.emit_at(
                    Op::Proj(self.body.top, place, 1),
                    Site::Target(target.clone(), "set"),
                )?;
                let content = self.operand(content, scope)?;
                self.emit(Op::SetBox(place, content))?;
                self.deliver(content, goal)
            }
            Own::Seq(first, second) => {
                self.expr(first, scope, Goal::Into(self.body.top))?;
                self.expr(second, scope, goal)
            }
        }
    }

    fn vcc(&mut self, name: &Name, body: &Core<X>, scope: &SymbolTable, goal: Goal) -> Done {
        let register = self.reserve(1)?;
        let scope = scope.bind(name, Binding::Variable(self.local(register)));
        if self.is_tail(goal) {
            self.emit(Op::CaptureReturn(register))?;
            return self.expr(body, &scope, goal);
        }
        let end = self.assembler.label();
        self.emit(Op::Capture(register))?;
        self.emit(Op::Jump(end))?;
        self.expr(body, &scope, Goal::Into(register))?;
        self.body.place(end);
        self.deliver(register, goal)
    }

    fn attempt(
        &mut self,
        body: &Core<X>,
        handler: &Core<X>,
        scope: &SymbolTable,
        goal: Goal,
    ) -> Done {
        let catch = self.assembler.label();
        let end = self.assembler.label();
        let outer = self.body.handler.replace(catch);
        self.expr(body, scope, goal)?;
        self.body.handler = outer;
        if goal != Goal::Return {
            self.emit(Op::Jump(end))?;
        }

        self.body.place(catch);
        let frame = self.reserve(usize::from(FIRST_ARGUMENT) + 1)?;
        self.emit(Op::Catch(frame + FIRST_ARGUMENT))?;
        self.expr(handler, scope, Goal::Into(frame + CLOSURE))?;
        self.call_frame(frame, Site::Call(handler.clone(), handler.span()), goal)?;
        self.body.place(end);
        Ok(())
    }
}

/// The parts of the `vcc` that a function's `body` is, if it is one.
pub(super) fn leading_vcc<X: Extension>(body: &Core<X>) -> Option<(&Name, &Core<X>)> {
    let CoreForm::Extension(form) = body.form() else { return None };
    if let Own::Vcc(name, body) = form.own() { Some((name, body)) } else { None }
}
