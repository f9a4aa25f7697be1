//! Inlining for FVAE: `val x = v; e` and `(x => e)(v)` become `e` with the
//! value `v` in the place of `x`.

use plkit::fvae::{Expr, Form, Name};

use crate::names::{FreshNames, Scope, is_bound, is_free, map_in_scope, replace_free};
use crate::pass::Pass;

/// The pass, with a witness for each of its bugs.
pub(crate) fn pass() -> Pass<Form> {
    let witnesses = [
        (Bug::ParameterCaptures, "val y = 1; val x = y; (y => x)(2 + 3)"),
        (Bug::ValCaptures, "val y = 1; val x = y; val y = 2 + 3; x"),
        (Bug::IgnoresShadowing, "val x = 1; val x = 2 + 3; x"),
        (Bug::SkipsShadowingInit, "val x = 1; val x = x + 1; x"),
        (Bug::AssumesSuffixIsFresh, "val y = 1; val y1 = 2; val x = y; val y = 2 + 3; x + y1"),
        (Bug::InlinesAnyExpression, "val x = 1(2); 3"),
        (Bug::UnboundNameIsValue, "val x = missing; 3"),
    ];
    Pass::new("inlining", inline, &witnesses)
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Bug {
    /// A parameter is not renamed, so it captures a free name of the value.
    ParameterCaptures,
    /// The name of a `val` is not renamed, so it captures a free name of the value.
    ValCaptures,
    /// Substitution goes on under a binding of the same name.
    IgnoresShadowing,
    /// Substitution skips all of `val x = e₁; e₂`, although `e₁` sees the outer `x`.
    SkipsShadowingInit,
    /// A binding of `y` is renamed to `y1`, with no check that the program lacks `y1`.
    AssumesSuffixIsFresh,
    /// An expression that can fail is inlined, so its error can be lost.
    InlinesAnyExpression,
    /// A name counts as a value even if it is not bound, so its error can be lost.
    UnboundNameIsValue,
}

fn inline(program: &Expr, bug: Option<Bug>) -> Expr {
    let mut inliner = Inliner { fresh: FreshNames::avoiding(program), bug };
    inliner.inline(program, &Scope::new())
}

struct Inliner {
    fresh: FreshNames,
    bug: Option<Bug>,
}

impl Inliner {
    fn inline(&mut self, expr: &Expr, scope: &Scope) -> Expr {
        let expr = map_in_scope(expr, scope, |child, inner| self.inline(child, inner));
        match expr.form() {
            Form::Val(name, init, body) if self.is_value(init, scope) => {
                self.substitute(body, name, init)
            }
            Form::App(callee, argument)
                if let Form::Fun(param, body) = callee.form()
                    && self.is_value(argument, scope) =>
            {
                self.substitute(body, param, argument)
            }
            _ => expr,
        }
    }

    fn is_value(&self, expr: &Expr, scope: &Scope) -> bool {
        match expr.form() {
            Form::Num(_) | Form::Fun(..) => true,
            Form::Id(name) => is_bound(name, scope) || self.bug == Some(Bug::UnboundNameIsValue),
            _ => self.bug == Some(Bug::InlinesAnyExpression),
        }
    }

    fn substitute(&mut self, expr: &Expr, name: &Name, value: &Expr) -> Expr {
        match expr.form() {
            Form::Id(used) if used == name => value.clone(),
            Form::Fun(param, body) => {
                let may_rename = self.bug != Some(Bug::ParameterCaptures);
                let (param, body) = self.substitute_under(param, body, name, value, may_rename);
                Form::Fun(param, body).into()
            }
            Form::Val(binder, ..)
                if binder == name && self.bug == Some(Bug::SkipsShadowingInit) =>
            {
                expr.clone()
            }
            Form::Val(binder, init, body) => {
                let init = self.substitute(init, name, value);
                let may_rename = self.bug != Some(Bug::ValCaptures);
                let (binder, body) = self.substitute_under(binder, body, name, value, may_rename);
                Form::Val(binder, init, body).into()
            }
            _ => expr.map_children(|child| self.substitute(child, name, value)),
        }
    }

    /// Substitutes in a `body` that is in the scope of `binder`, and gives the new binder and body.
    fn substitute_under(
        &mut self,
        binder: &Name,
        body: &Expr,
        name: &Name,
        value: &Expr,
        may_rename: bool,
    ) -> (Name, Expr) {
        if binder == name && self.bug != Some(Bug::IgnoresShadowing) {
            return (binder.clone(), body.clone());
        }
        if !may_rename || !is_free(binder, value) {
            return (binder.clone(), self.substitute(body, name, value));
        }
        let renamed = match self.bug {
            Some(Bug::AssumesSuffixIsFresh) => Name::from(format!("{binder}1")),
            _ => self.fresh.next(binder),
        };
        let body = replace_free(body, binder, &Form::Id(renamed.clone()).into());
        (renamed, self.substitute(&body, name, value))
    }
}
