//! Calls: direct where the function is known, and jumps where nothing is left to do after them.

use plkit_fiber::{Core, CoreForm, Lambda};

use super::control::leading_vcc;
use super::scope::{Binding, Known, SymbolTable};
use super::{Compiler, Done, Goal};
use crate::code::{CLOSURE, FIRST_ARGUMENT, Op, Register, Site};
use crate::extension::{Extension, Family};

impl<X: Extension> Compiler<'_, X> {
    pub(super) fn call(
        &mut self,
        call: &Core<X>,
        callee: &Core<X>,
        arguments: &[Core<X>],
        scope: &SymbolTable,
        goal: Goal,
    ) -> Done {
        let site = Site::Call(callee.clone(), call.span());
        let binding = if let CoreForm::Id(name) = callee.form() { scope.get(name) } else { None };
        match (binding, arguments) {
            // A function that is called where it is written is only a `val`.
            (_, [argument])
                if let CoreForm::Fun(Lambda { params, body }) = callee.form()
                    && let [param] = &params[..]
                    // `return` is cheap only in a function of its own.
                    && leading_vcc(body).is_none() =>
            {
                let binding = self.binding(argument, scope)?;
                self.expr(body, &scope.bind(param, binding), goal)
            }
            (Some(Binding::Return), [result]) => self.expr(result, scope, Goal::Return),
            (Some(Binding::Function(known)), _) if usize::from(known.arity) == arguments.len() => {
                if self.is_tail(goal) {
                    return self.tail_jump(known, arguments, scope, site);
                }
                let frame = self.reserve(FIRST_ARGUMENT.into())?;
                arguments.iter().try_for_each(|argument| self.push(argument, scope).map(drop))?;
                let closure = self.closure_of(known, frame + CLOSURE)?;
                self.emit_at(
                    Op::CallKnown { frame, closure, arity: known.arity, entry: known.entry },
                    site,
                )?;
                self.deliver(frame, goal)
            }
            _ => {
                let frame = self.reserve(CLOSURE.into())?;
                let function = self.push(callee, scope)?;
                // FVAE checks the callee first, which shows only if the argument can do anything.
                if X::FAMILY == Family::Fvae
                    && !arguments.iter().all(|argument| is_value(argument, scope))
                {
                    self.emit_at(Op::Callable(function), Site::Call(callee.clone(), call.span()))?;
                }
                arguments.iter().try_for_each(|argument| self.push(argument, scope).map(drop))?;
                self.call_frame(frame, site, goal)
            }
        }
    }

    /// Calls the function in `frame` with the arguments that fill the registers after it.
    pub(super) fn call_frame(&mut self, frame: Register, site: Site<X>, goal: Goal) -> Done {
        let arity = self.body.top - frame - FIRST_ARGUMENT;
        if self.is_tail(goal) {
            return self.emit_at(Op::TailCall { frame, arity }, site);
        }
        self.emit_at(Op::Call { frame, arity }, site)?;
        self.deliver(frame, goal)
    }

    /// Inside a `try` the frame must stay, since a throw finds the handler through it.
    pub(super) fn is_tail(&self, goal: Goal) -> bool {
        goal == Goal::Return && self.body.handler.is_none()
    }

    /// An argument goes straight to its place if the later ones do not need what is there.
    pub(super) fn tail_jump(
        &mut self,
        known: Known,
        arguments: &[Core<X>],
        scope: &SymbolTable,
        site: Site<X>,
    ) -> Done {
        let end = usize::from(FIRST_ARGUMENT) + arguments.len();
        self.reserve(end.saturating_sub(self.body.top.into()))?;
        let spare = self.reserve(1)?;
        let mut moves = Vec::new();
        match self.closure_of(known, spare)? {
            CLOSURE => {}
            from if from < FIRST_ARGUMENT || usize::from(from) >= end => {
                moves.push((CLOSURE, from))
            }
            from => {
                self.deliver(from, Goal::Into(spare))?;
                moves.push((CLOSURE, spare));
            }
        }
        for ((index, argument), to) in arguments.iter().enumerate().zip(FIRST_ARGUMENT..) {
            let mut budget = 32;
            let mut later = arguments[index + 1..].iter();
            if self.register_of(argument, scope) == Some(to) {
                continue;
            } else if later.all(|argument| self.ignores(argument, to, scope, &mut budget)) {
                self.expr(argument, scope, Goal::Into(to))?;
            } else {
                moves.push((to, self.push(argument, scope)?));
            }
        }
        moves.into_iter().try_for_each(|(to, from)| self.deliver(from, Goal::Into(to)))?;
        self.emit_at(Op::TailJump { arity: known.arity, entry: known.entry }, site)
    }

    /// Whether `expr` surely does not read `register`, judging by at most `budget` of its nodes.
    fn ignores(
        &self,
        expr: &Core<X>,
        register: Register,
        scope: &SymbolTable,
        budget: &mut usize,
    ) -> bool {
        let Some(rest) = budget.checked_sub(1) else { return false };
        *budget = rest;
        match expr.form() {
            CoreForm::Id(name) => match scope.get(name) {
                Some(
                    Binding::Variable(place)
                    | Binding::Function(Known { closure: Some(place), .. }),
                ) => place != self.local(register),
                _ => true,
            },
            // These bind names, which `scope` would not know.
            CoreForm::Val(..) | CoreForm::Fun(_) | CoreForm::Rec(..) | CoreForm::Extension(_) => {
                false
            }
            _ => expr.children().iter().all(|child| self.ignores(child, register, scope, budget)),
        }
    }
}

fn is_value<X>(expr: &Core<X>, scope: &SymbolTable) -> bool {
    match expr.form() {
        CoreForm::Id(name) => scope.get(name).is_some(),
        form => matches!(form, CoreForm::Int(_) | CoreForm::Fun(_)),
    }
}
