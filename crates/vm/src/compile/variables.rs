//! Names, and the closures that carry their values into functions.

use plkit_diagnostics::Span;
use plkit_fiber::{Core, CoreForm, Lambda};
use plkit_values::Name;

use super::assembler::Body;
use super::scope::{Binding, Known, SymbolTable, Variable};
use super::{Compiler, Done, Goal, Unsuited, literal};
use crate::code::{CLOSURE, FIRST_ARGUMENT, Op, Register, Site};
use crate::extension::Extension;

type Function<X> = Lambda<CoreForm<X>>;

impl<X: Extension> Compiler<'_, X> {
    /// What the name of `val name = init` stands for.
    pub(super) fn binding(&mut self, init: &Core<X>, scope: &SymbolTable) -> Done<Binding> {
        Ok(match init.form() {
            _ if let Some(literal) = literal(init, scope) => Binding::Literal(literal),
            CoreForm::Id(name) if let Some(binding) = scope.get(name) => binding,
            CoreForm::Fun(lambda) => Binding::Function(self.anonymous(lambda, scope)?),
            _ => {
                let register = self.push(init, scope)?;
                Binding::Variable(self.local(register))
            }
        })
    }

    /// `scope` with a recursive group.
    pub(super) fn group(
        &mut self,
        functions: &[(Name, Function<X>)],
        scope: &SymbolTable,
    ) -> Done<SymbolTable> {
        let members = functions.iter().map(|(_, lambda)| Ok((self.declare(lambda)?, lambda)));
        let members = members.collect::<Done<Vec<_>>>()?;
        let with_closure = |closure| {
            let bindings = functions.iter().zip(&members);
            bindings.fold(scope.clone(), |scope, ((name, _), (known, _))| {
                scope.bind(name, Binding::Function(Known { closure, ..*known }))
            })
        };
        let own = Variable { level: self.body.level + 1, register: CLOSURE };
        self.define(&members, &with_closure(Some(own))).map(with_closure)
    }

    pub(super) fn closure(
        &mut self,
        lambda: &Function<X>,
        scope: &SymbolTable,
        to: Register,
    ) -> Done {
        match self.anonymous(lambda, scope)? {
            Known { closure: Some(made), .. } => self.deliver(made.register, Goal::Into(to)),
            known => self.function(known, to),
        }
    }

    pub(super) fn variable(
        &mut self,
        name: &Name,
        span: Span,
        scope: &SymbolTable,
        to: Register,
    ) -> Done {
        match scope.get(name) {
            Some(Binding::Literal(literal)) => self.emit(Op::Load(to, literal)),
            Some(Binding::Variable(variable)) => self.load(variable, to),
            Some(Binding::Function(known)) => self.function(known, to),
            // Only a tree that no parser made can use `return` as a value.
            Some(Binding::Return) => Err(Unsuited),
            None if let Some(value) = self.imports.bindings.get(name) => {
                let index = self.assembler.constant(self.imports.word(&value)?);
                self.emit(Op::Constant(to, index))
            }
            None => {
                let scope = scope.clone();
                let bindings = self.imports.bindings.clone();
                let in_scope = Box::new(move || [scope.names(), bindings.names()].concat());
                self.emit_at(Op::Fail, Site::Unbound(name.clone(), span, in_scope))
            }
        }
    }

    /// The register that already has the value of `expr`, if there is one.
    pub(super) fn register_of(&self, expr: &Core<X>, scope: &SymbolTable) -> Option<Register> {
        let CoreForm::Id(name) = expr.form() else { return None };
        let Binding::Variable(variable) = scope.get(name)? else { return None };
        (variable.level == self.body.level).then_some(variable.register)
    }

    /// A register with the closure to give `known`. It is `spare` if something had to be loaded.
    pub(super) fn closure_of(&mut self, known: Known, spare: Register) -> Done<Register> {
        match known.closure {
            // Any integer will do, and register 0 always looks like one.
            None => Ok(0),
            Some(Variable { level, register }) if level == self.body.level => Ok(register),
            Some(outer) => self.load(outer, spare).map(|()| spare),
        }
    }

    pub(super) fn local(&self, register: Register) -> Variable {
        Variable { level: self.body.level, register }
    }

    fn function(&mut self, known: Known, to: Register) -> Done {
        let of = self.closure_of(known, to)?;
        self.emit(Op::Sibling { to, of, arity: known.arity, entry: known.entry })
    }

    fn load(&mut self, variable: Variable, to: Register) -> Done {
        if variable.level == self.body.level {
            return self.deliver(variable.register, Goal::Into(to));
        }
        let next = self.body.captures.len().try_into().map_err(|_| Unsuited)?;
        let index = *self.body.captures.entry(variable).or_insert(next);
        self.emit(Op::Captured(to, index))
    }

    fn anonymous(&mut self, lambda: &Function<X>, scope: &SymbolTable) -> Done<Known> {
        let known = self.declare(lambda)?;
        Ok(Known { closure: self.define(&[(known, lambda)], scope)?, ..known })
    }

    fn declare(&mut self, lambda: &Function<X>) -> Done<Known> {
        let arity = lambda.params.len().try_into().map_err(|_| Unsuited)?;
        Ok(Known { entry: self.assembler.label(), arity, closure: None })
    }

    /// Compiles `members`. If they capture anything, it makes their closure in a new register.
    fn define(
        &mut self,
        members: &[(Known, &Function<X>)],
        scope: &SymbolTable,
    ) -> Done<Option<Variable>> {
        let member = |this: &mut Self, (known, lambda): &(Known, &Function<X>)| {
            this.body.place(known.entry);
            this.reserve(lambda.params.len())?;
            let params = lambda.params.iter().zip(FIRST_ARGUMENT..);
            let bind = |scope: SymbolTable, (param, at)| {
                scope.bind(param, Binding::Variable(this.local(at)))
            };
            let scope = params.fold(scope.clone(), bind);
            this.function_body(&lambda.body, &scope)
        };
        self.enclose(members.first().map(|(known, _)| *known), |this| {
            members.iter().try_for_each(|item| this.scoped(|this| member(this, item)))
        })
    }

    /// Compiles the functions that `compile` emits, from the `first` on, as one group with shared captures.
    pub(super) fn enclose(
        &mut self,
        first: Option<Known>,
        compile: impl FnOnce(&mut Self) -> Done,
    ) -> Done<Option<Variable>> {
        let inner = Body::new(self.body.level + 1);
        let outer = std::mem::replace(&mut self.body, inner);
        compile(self)?;
        let captures = self.assembler.finish(std::mem::replace(&mut self.body, outer))?;
        let Some(first) = first.filter(|_| !captures.is_empty()) else { return Ok(None) };
        self.scoped(|this| {
            let to = this.reserve(captures.len())?;
            captures.iter().zip(to..).try_for_each(|(variable, at)| this.load(*variable, at))?;
            this.emit(Op::Closure {
                to,
                count: captures.len() as u16,
                arity: first.arity,
                entry: first.entry,
            })
        })?;
        let register = self.reserve(1)?;
        Ok(Some(self.local(register)))
    }
}
