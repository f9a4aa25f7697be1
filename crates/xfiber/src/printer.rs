use std::fmt;

use plkit_fiber::{Expr, Form};
use plkit_syntax::{Includes, Level, Node, Print, Printer};

use crate::control_form::{ControlForm, CoreControlForm};
use crate::{Control, CoreControl};

impl<X: Print> Print for ControlForm<Form<X>> {
    fn level(&self) -> Level {
        Level::Open
    }

    fn print(&self, out: &mut Printer<'_>) -> fmt::Result {
        match self {
            Self::Vcc(name, body) => CoreControlForm::Vcc(name.clone(), body.clone()).print(out),
            Self::Return(result) => out.text("return ")?.node(result, operand_level(result)),
            Self::Throw(exception) => out.text("throw ")?.node(exception, operand_level(exception)),
            Self::Try(body, handler) => try_catch(out, body, handler),
        }
    }
}

impl Print for Control {
    fn level(&self) -> Level {
        Level::Open
    }

    fn print(&self, out: &mut Printer<'_>) -> fmt::Result {
        self.project().map_or(Ok(()), |form| form.print(out))
    }
}

impl Print for CoreControl {
    fn level(&self) -> Level {
        Level::Open
    }

    fn print(&self, out: &mut Printer<'_>) -> fmt::Result {
        self.project().map_or(Ok(()), |form| form.print(out))
    }
}

pub(crate) fn throw<F: Print>(out: &mut Printer<'_>, exception: &Node<F>) -> fmt::Result {
    out.text("throw ")?.node(exception, Level::Loosest)
}

pub(crate) fn try_catch<F: Print>(
    out: &mut Printer<'_>,
    body: &Node<F>,
    handler: &Node<F>,
) -> fmt::Result {
    out.text("try ")?.wrap().before(body, " ")?;
    out.line_break(0).text("catch ")?.wrap().node(handler, Level::Loosest)
}

/// The course's parser refuses a bare function as an operand.
fn operand_level<X>(operand: &Expr<X>) -> Level {
    if matches!(operand.form(), Form::Fun(_)) { Level::Atom } else { Level::Loosest }
}
