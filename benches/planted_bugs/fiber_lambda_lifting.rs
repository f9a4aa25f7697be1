//! Lambda lifting for FIBER: a group of `def`s moves to the top of the program.
//!
//! Each function gets the free variables of its group as extra parameters.

use std::collections::BTreeSet;

use plkit::fiber::{Expr, Form, Lambda, Name};

use crate::names::{FreshNames, Scope, binders, free_uses, is_bound, map_in_scope};
use crate::pass::Pass;

/// The pass, with a witness for each of its bugs.
pub(crate) fn pass() -> Pass<Form> {
    let witnesses = [
        (Bug::KeepsName, "(def f() = 1; f()) + (def f() = 2; f())"),
        (Bug::IgnoresShadowedVariable, "val x = 1; def f() = x; val x = 2; f()"),
        (Bug::LiftsEscapingFunction, "val x = 1; def f() = x; val g = f; g()"),
        (Bug::OwnVariablesOnly, "val x = 1; def f() = x; def g() = f(); g()"),
    ];
    Pass::new("lambda lifting", lift, &witnesses)
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Bug {
    /// A lifted function keeps its name, which another function may have too.
    KeepsName,
    /// A call passes a free variable at a place where its name has another binding.
    IgnoresShadowedVariable,
    /// A function that is used as a value is lifted, so some calls lack the extra arguments.
    LiftsEscapingFunction,
    /// A function gets only its own free variables, and not those of the functions that it calls.
    OwnVariablesOnly,
}

fn lift(program: &Expr, bug: Option<Bug>) -> Expr {
    let mut lifter = Lifter { fresh: FreshNames::avoiding(program), lifted: Vec::new(), bug };
    let body = lifter.lift(program, &Scope::new());
    if lifter.lifted.is_empty() { body } else { Form::Rec(lifter.lifted, body).into() }
}

struct Lifter {
    fresh: FreshNames,
    lifted: Vec<(Name, Lambda<Form>)>,
    bug: Option<Bug>,
}

/// How one function is called after it is lifted.
struct Signature {
    old_name: Name,
    new_name: Name,
    extra_params: BTreeSet<Name>,
}

impl Lifter {
    fn lift(&mut self, expr: &Expr, scope: &Scope) -> Expr {
        let expr = map_in_scope(expr, scope, |child, inner| self.lift(child, inner));
        let Form::Rec(functions, body) = expr.form() else { return expr };
        let names = BTreeSet::from_iter(functions.iter().map(|(name, _)| name.clone()));
        let variables_of = |lambda: &Lambda<Form>| {
            let uses = free_uses::<Form>(&Form::Fun(lambda.clone()).into());
            uses.into_iter().filter(|name| is_bound(name, scope) && !names.contains(name))
        };
        let variables =
            BTreeSet::from_iter(functions.iter().flat_map(|(_, lambda)| variables_of(lambda)));

        let mut rebound = BTreeSet::from_iter(expr.children().iter().flat_map(binders));
        rebound.extend(functions.iter().flat_map(|(_, lambda)| lambda.params.iter().cloned()));
        let sees_variables =
            variables.is_disjoint(&rebound) || self.bug == Some(Bug::IgnoresShadowedVariable);
        let is_only_called =
            !escapes(&names, &expr) || self.bug == Some(Bug::LiftsEscapingFunction);
        if !sees_variables || !is_only_called || !names.is_disjoint(&rebound) {
            return expr;
        }

        let mut signatures = Vec::new();
        for (name, lambda) in functions {
            let new_name =
                if self.bug == Some(Bug::KeepsName) { name.clone() } else { self.fresh.next(name) };
            let extra_params = match self.bug {
                Some(Bug::OwnVariablesOnly) => variables_of(lambda).collect(),
                _ => variables.clone(),
            };
            signatures.push(Signature { old_name: name.clone(), new_name, extra_params });
        }
        for ((_, lambda), signature) in functions.iter().zip(&signatures) {
            let params =
                signature.extra_params.iter().chain(lambda.params.iter()).cloned().collect();
            let body = rewrite_calls(&lambda.body, &signatures);
            self.lifted.push((signature.new_name.clone(), Lambda { params, body }));
        }
        rewrite_calls(body, &signatures)
    }
}

/// Whether `expr` uses one of `functions` in another way than by calling it.
fn escapes(functions: &BTreeSet<Name>, expr: &Expr) -> bool {
    match expr.form() {
        Form::Id(name) => functions.contains(name),
        Form::App(callee, arguments) if callee.variable().is_some() => {
            arguments.iter().any(|argument| escapes(functions, argument))
        }
        _ => expr.children().iter().any(|child| escapes(functions, child)),
    }
}

fn rewrite_calls(expr: &Expr, signatures: &[Signature]) -> Expr {
    let signature_of = |callee: &Expr| {
        let name = callee.variable()?;
        signatures.iter().find(|signature| signature.old_name == name)
    };
    let variable = |name: &Name| Expr::from(Form::Id(name.clone()));
    match expr.form() {
        Form::Id(_) if let Some(signature) = signature_of(expr) => variable(&signature.new_name),
        Form::App(callee, arguments) if let Some(signature) = signature_of(callee) => {
            let extra_arguments = signature.extra_params.iter().map(variable);
            let arguments = arguments.iter().map(|argument| rewrite_calls(argument, signatures));
            Form::App(variable(&signature.new_name), extra_arguments.chain(arguments).collect())
                .into()
        }
        _ => expr.map_children(|child| rewrite_calls(child, signatures)),
    }
}
