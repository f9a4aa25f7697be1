//! Sessions in LazyRec, where definitions are fields.

use plkit_diagnostics::{Result, brief};

use super::{Reply, State};
use crate::builtin::forcing;
use crate::lazyrec::{Expr, Form, LazyRec};
use crate::{Choice, Language, Limits, Run, Variant};

pub(super) fn state() -> Box<dyn State> {
    Box::new(LazyRec::new())
}

impl State for LazyRec {
    fn read(&self, text: &str, limits: &Limits) -> Result<bool> {
        parse(text, limits).map(|(program, _)| matches!(program.form(), Form::Record(_)))
    }

    fn enter(&mut self, text: &str, choice: Choice, limits: &Limits) -> Result<Reply> {
        let ((program, braced), mut run) = (parse(text, limits)?, Run::new(limits).in_one_source());
        let fields = if let Form::Record(fields) = program.form() { &fields[..] } else { &[] };
        let lines = if braced {
            fields.iter().map(|it| format!("{} = {}", it.name, brief(&it.value))).collect()
        } else {
            let value = forcing(self.clone(), choice.force).eval(&program, &mut run)?;
            vec![run.print(&value, program.span())?]
        };
        *self = fields
            .iter()
            .fold(self.clone(), |it, field| it.with_binding(&field.name, field.value.clone()));
        Ok(Reply { lines, change: (!fields.is_empty()).then(|| program.to_string()) })
    }

    fn variant(&self, choice: Choice) -> Variant {
        Variant::new(forcing(self.clone(), choice.force))
    }
}

/// The program, and whether it is fields that needed braces around them.
fn parse(text: &str, limits: &Limits) -> Result<(Expr, bool)> {
    LazyRec::parse(text, limits).map(|program| (program, false)).or_else(|plain| {
        let braced = LazyRec::parse(&format!("{{{}\n}}", &text[1..]), limits);
        let further = |other: crate::Diagnostic| {
            if other.span().start > plain.span().start { other } else { plain }
        };
        braced.map(|program| (program, true)).map_err(further)
    })
}
