//! What the names of a program refer to, as far as its text can tell.
//!
//! A record at the head of an application hides names in the rest. Where the head is neither surely
//! a record nor surely a function, only a run decides those names.

use plkit_diagnostics::Span;
use plkit_syntax::{LimitChecker, Occurrence, Role};
use plkit_values::{Env, Name, Shared, recurse};

use crate::operation::Operation;
use crate::{Expr, Form};

pub(crate) fn occurrences(program: &Expr, checker: &LimitChecker) -> Vec<Occurrence> {
    let mut found = Vec::new();
    resolve(program, &VisibleBinders::default(), &mut found, checker);
    found
}

#[derive(Clone, Default)]
struct VisibleBinders {
    /// Each binder, and how many unknown heads there were around it.
    binders: Env<(Binder, usize)>,
    unknown_heads: usize,
}

#[derive(Clone)]
struct Binder {
    index: usize,
    known: KnownValue,
}

/// What an expression is sure to evaluate to, if it ends.
#[derive(Clone)]
enum KnownValue {
    /// Something that takes so many arguments before it could be a record. With 0, nothing is known.
    Takes(usize),
    Record(Shared<Vec<(Name, Binder)>>),
}

const UNKNOWN: KnownValue = KnownValue::Takes(0);

impl VisibleBinders {
    fn with(&self, name: &Name, binder: Binder) -> Self {
        Self { binders: self.binders.bind(name, (binder, self.unknown_heads)), ..*self }
    }

    /// Notes a binding, and gives the scope that it starts.
    fn bind(
        &self,
        (name, span): (&Name, Span),
        known: KnownValue,
        found: &mut Vec<Occurrence>,
    ) -> Self {
        let shadows = self.binders.get(name).map(|(binder, _)| binder.index);
        found.push(Occurrence::new(name, span, Role::Binding { shadows }));
        self.with(name, Binder { index: found.len() - 1, known })
    }
}

fn resolve(
    expr: &Expr,
    scope: &VisibleBinders,
    found: &mut Vec<Occurrence>,
    checker: &LimitChecker,
) -> KnownValue {
    recurse(|| match expr.form() {
        _ if !checker.allows(expr.span()) => UNKNOWN,
        // Applying an integer is an error, so it opens no record.
        Form::Int(_) => KnownValue::Takes(usize::MAX),
        Form::Id(name) => {
            let (binder, heads) = scope.binders.get(name).unzip();
            let mut used = Occurrence::new(
                name,
                expr.span(),
                Role::of_use(binder.as_ref().map(|binder| binder.index)),
            );
            used.is_fixed = heads.unwrap_or(0) < scope.unknown_heads;
            let known = match binder {
                _ if used.is_fixed => UNKNOWN,
                Some(binder) => binder.known,
                None => KnownValue::Takes(Operation::named(name).map_or(0, Operation::arity)),
            };
            found.push(used);
            known
        }
        Form::Fun(param, body) => {
            match resolve(body, &scope.bind((param, expr.span()), UNKNOWN, found), found, checker) {
                KnownValue::Takes(more) => KnownValue::Takes(more.saturating_add(1)),
                KnownValue::Record(_) => KnownValue::Takes(1),
            }
        }
        Form::Record(fields) => {
            let mut scope = scope.clone();
            let mut binders = Vec::new();
            for field in fields.iter() {
                let index = found.len();
                let so_far = KnownValue::Takes(field.value.parameters());
                let inside = scope.bind((&field.name, field.span()), so_far, found);
                found[index].is_fixed = true;
                let binder =
                    Binder { index, known: resolve(&field.value, &inside, found, checker) };
                scope = scope.with(&field.name, binder.clone());
                binders.push((field.name.clone(), binder));
            }
            KnownValue::Record(binders.into())
        }
        Form::App(head, arguments) => {
            let mut front = resolve(head, scope, found, checker);
            let mut scope = scope.clone();
            for argument in arguments.iter() {
                front = match front {
                    KnownValue::Record(fields) => {
                        scope = fields
                            .iter()
                            .take_while(|_| checker.allows(argument.span()))
                            .fold(scope, |inner, (name, binder)| inner.with(name, binder.clone()));
                        resolve(argument, &scope, found, checker)
                    }
                    KnownValue::Takes(count) => {
                        scope.unknown_heads += usize::from(count == 0);
                        resolve(argument, &scope, found, checker);
                        KnownValue::Takes(count.saturating_sub(1))
                    }
                };
            }
            front
        }
    })
}
