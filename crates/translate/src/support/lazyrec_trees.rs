//! Building LazyRec's trees.

use std::collections::HashMap;

use plkit_lazyrec::{Expr, Field, Form};
use plkit_syntax::Node;
use plkit_values::Name;

use super::names::NewNames;

/// How often each name has been used so far. It answers "does this expression mention `x`?" without a
/// second walk: it does if the count of `x` has grown while the expression was translated.
#[derive(Default)]
pub(crate) struct Uses(HashMap<Name, usize>);

/// The fields of a record in the making.
#[derive(Default)]
pub(crate) struct Fields(Vec<Node<Field>>);

pub(crate) fn variable(name: &str) -> Expr {
    Form::Id(name.into()).into()
}

pub(crate) fn number(number: i64) -> Expr {
    Form::Int(number.into()).into()
}

/// `head a b …`, where `head` is a name.
pub(crate) fn call<const N: usize>(head: &str, arguments: [Expr; N]) -> Form {
    Form::App(variable(head), arguments.into())
}

/// `record name`, which gives the field `name`.
pub(crate) fn select(record: Expr, name: &str) -> Form {
    Form::App(record, [variable(name)].into())
}

/// `cond test yes no`. If the test is only `is_true(t)` or `is_false(t)`, it tests `t` itself.
pub(crate) fn cond(test: Expr, yes: Expr, no: Expr) -> Form {
    if let Form::App(head, arguments) = test.form()
        && *head == variable("cond")
        && let [inner, when_true, when_false] = &arguments[..]
    {
        if [when_true, when_false] == [&number(1), &number(0)] {
            return call("cond", [inner.clone(), yes, no]);
        }
        if [when_true, when_false] == [&number(0), &number(1)] {
            return call("cond", [inner.clone(), no, yes]);
        }
    }
    call("cond", [test, yes, no])
}

/// 1 if `cond` takes `test` for true, and otherwise 0.
pub(crate) fn is_true(test: Expr) -> Form {
    cond(test, number(1), number(0))
}

/// 1 if `cond` takes `test` for false, and otherwise 0.
pub(crate) fn is_false(test: Expr) -> Form {
    cond(test, number(0), number(1))
}

impl Uses {
    pub(crate) fn note(&mut self, name: &Name) {
        *self.0.entry(name.clone()).or_default() += 1;
    }

    pub(crate) fn count(&self, name: &Name) -> usize {
        self.0.get(name).copied().unwrap_or_default()
    }
}

impl Fields {
    /// Adds `name = value`, in which `value` sees the field itself.
    pub(crate) fn add(&mut self, name: &str, value: impl Into<Expr>) {
        self.0.push(Field { name: name.into(), value: value.into() }.into());
    }

    /// Adds the fields for `val name = value`. A field sees itself, but the `x` on the right of
    /// `val x = x + 1` is an earlier one. So if `value` mentions the name, there are two fields:
    /// `x_1 = plus x 1, x = x_1`.
    pub(crate) fn define(
        &mut self,
        name: &Name,
        value: Expr,
        mentions_name: bool,
        names: &NewNames,
    ) {
        if !mentions_name {
            return self.add(name, value);
        }
        let temporary = names.numbered(&format!("{name}_"));
        self.add(&temporary, value);
        self.add(name, variable(&temporary));
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn into_record(self) -> Form {
        Form::Record(self.0.into())
    }

    /// Adds these fields in front of those of `program`, which is a record of definitions and a body.
    pub(crate) fn before_definitions(mut self, program: Expr) -> Form {
        match program.form() {
            Form::App(head, body) if let Form::Record(more) = head.form() => {
                self.0.extend_from_slice(more);
                Form::App(self.into_record().into(), body.clone())
            }
            _ => self.around(program),
        }
    }

    /// `{…} body`. An application needs no brackets there: `{…} f x` is `{…} (f x)`.
    pub(crate) fn around(self, body: Expr) -> Form {
        let rest = match body.form() {
            Form::App(head, arguments) => [std::slice::from_ref(head), arguments].concat(),
            _ => vec![body],
        };
        Form::App(self.into_record().into(), rest.into())
    }
}
