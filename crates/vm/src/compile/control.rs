//! `vcc`, `return`, `throw` and `try`.

use plkit_fiber::{Core, CoreForm};
use plkit_values::Name;

use super::scope::{Binding, Scope};
use super::{Compiler, Done, Goal};
use crate::Dialect;
use crate::code::{CLOSURE, FIRST_ARGUMENT, Op, Site};
use crate::dialect::sealed::Jump;

impl<X: Dialect> Compiler<'_, X> {
    /// The `vcc return` that starts every body in X-FIBER needs no continuation: each function binds
    /// the name anew, so it never leaves this one.
    pub(super) fn function_body(&mut self, body: &Core<X::Core>, scope: &Scope) -> Done {
        if let CoreForm::Extension(form) = body.form()
            && let Jump::Vcc(name, body) = X::jump(form)
        {
            return self.expr(body, &scope.bind(name, Binding::Return), Goal::Return);
        }
        self.expr(body, scope, Goal::Return)
    }

    pub(super) fn control(
        &mut self,
        expr: &Core<X::Core>,
        form: Jump<X::Core>,
        scope: &Scope,
        goal: Goal,
    ) -> Done {
        match form {
            Jump::Vcc(name, body) => self.vcc(name, body, scope, goal),
            Jump::Throw(exception) => {
                let thrown = self.operand(exception, scope)?;
                self.emit_at(Op::Throw(thrown), Site::Throw(expr.span()))
            }
            Jump::Try(body, handler) => self.attempt(body, handler, scope, goal),
        }
    }

    fn vcc(&mut self, name: &Name, body: &Core<X::Core>, scope: &Scope, goal: Goal) -> Done {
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
        body: &Core<X::Core>,
        handler: &Core<X::Core>,
        scope: &Scope,
        goal: Goal,
    ) -> Done {
        let (catch, end) = (self.assembler.label(), self.assembler.label());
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
