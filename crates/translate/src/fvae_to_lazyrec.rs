//! FVAE into LazyRec. The constructs are the same, but LazyRec evaluates an argument only if it is needed.

use plkit_fvae::{Expr, Form};
use plkit_lazyrec as lazyrec;
use plkit_values::recurse;

use crate::support::lazyrec_trees::{Fields, Uses, call};
use crate::support::names::{NewNames, avoid_names};
use crate::support::operations::Operation;

/// Respells an FVAE program in LazyRec.
///
/// **Guarantee:** if the program gives an integer, the translation gives the same one. A program that
/// fails or never ends may get a value, because LazyRec skips the arguments that it does not need.
///
/// ```
/// let program = plkit_fvae::parse("val f = x => x + 1; f(2) * 3")?;
/// let translated = plkit_translate::fvae_to_lazyrec(&program);
/// assert_eq!(translated.to_string(), "{f = x -> plus x 1} mult (f 2) 3");
/// # Ok::<(), plkit_fvae::Diagnostic>(())
/// ```
pub fn fvae_to_lazyrec(program: &Expr) -> lazyrec::Expr {
    let program = avoid_names(program, |name| Operation::named(name).is_some());
    Respelling { names: NewNames::beside(&program), uses: Uses::default() }.respell(&program)
}

struct Respelling {
    names: NewNames,
    uses: Uses,
}

impl Respelling {
    fn respell(&mut self, expr: &Expr) -> lazyrec::Expr {
        let form = recurse(|| match expr.form() {
            Form::Num(number) => lazyrec::Form::Int(number.clone()),
            Form::Add(left, right) => call("plus", [self.respell(left), self.respell(right)]),
            Form::Mul(left, right) => call("mult", [self.respell(left), self.respell(right)]),
            Form::Val(..) => self.definitions(expr),
            Form::Id(name) => {
                self.uses.note(name);
                lazyrec::Form::Id(name.clone())
            }
            Form::Fun(param, body) => lazyrec::Form::Fun(param.clone(), self.respell(body)),
            Form::App(..) => self.calls(expr),
            Form::Extension(never) => match *never {},
        });
        lazyrec::Expr::new(form, expr.span())
    }

    /// ⟦val x = e₁; val y = e₂; e⟧ = {x = ⟦e₁⟧, y = ⟦e₂⟧} ⟦e⟧
    fn definitions(&mut self, mut expr: &Expr) -> lazyrec::Form {
        let mut fields = Fields::default();
        while let Form::Val(name, init, body) = expr.form() {
            let earlier_uses = self.uses.count(name);
            let value = self.respell(init);
            let mentions_name = self.uses.count(name) > earlier_uses;
            fields.define(name, value, mentions_name, &self.names);
            expr = body;
        }
        fields.around(self.respell(expr))
    }

    /// ⟦e₀(e₁)(e₂)⟧ = ⟦e₀⟧ ⟦e₁⟧ ⟦e₂⟧
    fn calls(&mut self, mut expr: &Expr) -> lazyrec::Form {
        let mut arguments = Vec::new();
        while let Form::App(callee, argument) = expr.form() {
            arguments.push(argument);
            expr = callee;
        }
        let head = self.respell(expr);
        let in_order = arguments.into_iter().rev();
        lazyrec::Form::App(head, in_order.map(|argument| self.respell(argument)).collect())
    }
}
