//! The metamutant's environments: bindings, groups of `def`s, and calls.

use super::checks::FailedCheck;
use super::value::{Closure, Value};
use super::{Context, Family, Machine, Next, Operands, Step, Then, term::Term};
use crate::mistakes::place::{Form, Role, Site};
use crate::mistakes::{Check, Mutation, Names};
use plkit_values::{Env, Name};

/// An environment, which can be changed in place, as a student's often can.
#[derive(Clone, Copy)]
pub(super) struct TableId(usize);

/// The bindings of each environment, and whether printing it would go on for ever.
#[derive(Default)]
pub(super) struct Scopes(Vec<(Env<Value>, bool)>);

impl Scopes {
    pub(super) fn empty(&mut self) -> TableId {
        self.0.push(Default::default());
        TableId(self.0.len() - 1)
    }

    pub(super) fn get(&self, scope: TableId, name: &str) -> Option<Value> {
        self.0[scope.0].0.get(name)
    }

    pub(super) fn is_cyclic(&self, scope: TableId) -> bool {
        self.0[scope.0].1
    }

    pub(super) fn is_cyclic_value(&self, value: &Value) -> bool {
        let is_cyclic =
            |closure: &Closure| !closure.group.is_empty() || self.is_cyclic(closure.scope);
        value.parts().any(|part| matches!(part, Value::Closure(closure) if is_cyclic(closure)))
    }

    fn copy(&mut self, scope: TableId) -> TableId {
        self.0.push(self.0[scope.0].clone());
        TableId(self.0.len() - 1)
    }

    pub(super) fn set(&mut self, scope: TableId, name: &Name, value: Value) {
        let is_cyclic = self.is_cyclic(scope) || self.is_cyclic_value(&value);
        self.0[scope.0] = (self.0[scope.0].0.bind(name, value), is_cyclic);
    }

    fn merge(&mut self, under: TableId, over: TableId) -> TableId {
        let merged = self.copy(under);
        let bindings = self.0[over.0].0.clone();
        bindings.iter().for_each(|(name, value)| self.set(merged, &name, value));
        merged
    }
}

pub(super) fn closure(function: &Term, scope: TableId, born_in: &Context, group: &[Name]) -> Value {
    let function = function.clone();
    let born_under = born_in.handler.clone();
    Value::Closure(Closure { function, scope, born_under, group: group.into() }.into())
}

impl Machine<'_, '_> {
    pub(super) fn look_up(&mut self, name: &str, context: &Context, next: Then) -> Step {
        match self.scopes.get(context.scope, name) {
            Some(Value::Delayed(term, context)) => Ok(Next::Eval(term, context, next)),
            Some(value) => next(self, value),
            None => {
                let failed_check =
                    FailedCheck { check: Check::IsBound, site: Form::Name.into(), values: vec![] };
                self.refuse(&failed_check, context, next)
            }
        }
    }

    pub(super) fn scope_of_operand(&mut self, of: &Operands, index: usize) -> TableId {
        let site = of.term.site(index);
        let outer = of.context.scope;
        match (site.form, &of.values[..]) {
            (Form::Val, _) if self.makes(Mutation::MakesValRecursive, site.form) => {
                self.scopes.copy(outer)
            }
            (Form::Call, [Value::Closure(callee), arguments @ ..]) if index > 0 => {
                let mut scope = if self.makes(Mutation::EvaluatesArgumentInClosure, site) {
                    callee.scope
                } else {
                    outer
                };
                if index > 1 && self.makes(Mutation::BindsParametersEarly, site.form) {
                    scope = self.scopes.copy(scope);
                    for (name, value) in callee.function.names.iter().zip(&arguments[..index - 1]) {
                        self.scopes.set(scope, name, value.clone());
                    }
                }
                scope
            }
            _ => outer,
        }
    }

    /// Evaluates the last child of `term`, with its names bound to `values`.
    pub(super) fn bind_in_body(
        &mut self,
        term: &Term,
        values: &[Value],
        at: &Context,
        next: Then,
    ) -> Step {
        let scope = self.extend(at.scope, term.form.into(), term.names.iter().zip(values));
        let body = term.children.len() - 1;
        self.part(term.site(body), &term.children[body], Context { scope, ..at.clone() }, next)
    }

    fn extend<'b>(
        &mut self,
        outer: TableId,
        site: Site,
        bindings: impl Iterator<Item = (&'b Name, &'b Value)>,
    ) -> TableId {
        let scope = if self.makes(Mutation::MutatesEnvironment, site) {
            outer
        } else {
            self.scopes.copy(outer)
        };
        for (name, value) in bindings {
            if self.scopes.get(outer, name).is_none() || !self.makes(Mutation::DoesNotShadow, site)
            {
                self.scopes.set(scope, name, value.clone());
            }
        }
        scope
    }

    pub(super) fn define(&mut self, term: &Term, context: Context, next: Then) -> Step {
        let mut hidden = Names::ALL.to_vec();
        hidden.retain(|names| self.makes(Mutation::LacksNames(*names), Form::Def));
        let outer =
            if hidden.contains(&Names::Outer) { self.scopes.empty() } else { context.scope };
        let scopes = Vec::from_iter(term.names.iter().map(|_| self.scopes.copy(outer)));
        let make = |(scope, function)| closure(function, scope, &context, &term.names);
        let functions = Vec::from_iter(scopes.iter().copied().zip(&term.children).map(make));
        for (own, scope) in scopes.into_iter().enumerate() {
            for (other, (name, function)) in term.names.iter().zip(&functions).enumerate() {
                let is_hidden = hidden.iter().any(|names| names.include(own, other))
                    || (self.scopes.get(outer, name).is_some()
                        && self.makes(Mutation::DoesNotShadow, Form::Def.at(Role::Function)));
                if !is_hidden {
                    self.scopes.set(scope, name, function.clone());
                }
            }
        }
        self.bind_in_body(term, &functions, &context, next)
    }

    /// Calls `callee`, for a call or for a `try`.
    pub(super) fn call(
        &mut self,
        form: Form,
        callee: &Value,
        arguments: &[Value],
        caller: &Context,
        next: Then,
    ) -> Step {
        let site = form.at(if form == Form::Try { Role::Handler } else { Role::Callee });
        let values = [callee].into_iter().chain(arguments).collect();
        let parameters = match callee {
            Value::Closure(closure) => closure.function.names.len(),
            Value::Continuation(_) => 1,
            _ => {
                return self.refuse(
                    &FailedCheck { check: Check::IsFunction, site, values },
                    caller,
                    next,
                );
            }
        };
        if parameters != arguments.len() {
            self.fail(&FailedCheck { check: Check::Arity, site: form.into(), values }, caller)?;
        }
        match callee {
            Value::Closure(closure) => self.enter(form, closure, arguments, caller.clone(), next),
            _ => self.jump(callee, arguments.first().cloned().unwrap_or(Value::Junk), caller, next),
        }
    }

    fn enter(
        &mut self,
        form: Form,
        closure: &Closure,
        arguments: &[Value],
        mut context: Context,
        next: Then,
    ) -> Step {
        let outer = if self.makes(Mutation::AlsoSeesCallerNames, form) {
            self.scopes.merge(context.scope, closure.scope)
        } else if self.makes(Mutation::PrefersCallerNames, form) {
            self.scopes.merge(closure.scope, context.scope)
        } else if self.makes(Mutation::LacksNames(Names::Outer), Form::Fun) {
            self.scopes.empty()
        } else if context.is_dynamic != self.makes(Mutation::WrongScoping, form) {
            context.scope
        } else {
            closure.scope
        };
        let mut bindings = Vec::from_iter(closure.function.names.iter().zip(arguments));
        bindings.retain(|(name, _)| {
            !closure.group.contains(name) || !self.makes(Mutation::HidesParameter, Form::Def)
        });
        context.scope = self.extend(outer, form.into(), bindings.into_iter());
        if self.family == Family::XFiber {
            if self.makes(Mutation::UsesHandlerOfDefinition, form) {
                context.handler = closure.born_under.clone();
            }
            self.mark_return(&context, &next);
        }
        let role = if form == Form::Try { Role::HandlerCall } else { Role::Function };
        self.part(form.at(role), &closure.function.children[0], context, next)
    }
}
