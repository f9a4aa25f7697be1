use std::fmt;

use plkit_syntax::{Level, Node, Print, Printer};
use plkit_values::Name;

use crate::{Control, CoreControl, Expr, Form};

impl Print for Control {
    fn level(&self) -> Level {
        Level::Open
    }

    fn print(&self, out: &mut Printer<'_>) -> fmt::Result {
        match self {
            Self::Vcc(name, body) => vcc(out, name, body),
            Self::Return(result) => out.text("return ")?.node(result, operand_level(result)),
            Self::Throw(exception) => out.text("throw ")?.node(exception, operand_level(exception)),
            Self::Try(body, handler) => attempt(out, body, handler),
        }
    }
}

impl Print for CoreControl {
    fn level(&self) -> Level {
        Level::Open
    }

    fn print(&self, out: &mut Printer<'_>) -> fmt::Result {
        match self {
            Self::Vcc(name, body) => vcc(out, name, body),
            Self::Throw(exception) => out.text("throw ")?.node(exception, Level::Loosest),
            Self::Try(body, handler) => attempt(out, body, handler),
        }
    }
}

/// The course's parser refuses a bare function as an operand.
fn operand_level(operand: &Expr) -> Level {
    if matches!(operand.form(), Form::Fun(_)) { Level::Atom } else { Level::Loosest }
}

fn vcc<F: Print>(out: &mut Printer<'_>, name: &Name, body: &Node<F>) -> fmt::Result {
    out.text("vcc ")?.text(name)?.text("; ")?.line_break(0).node(body, Level::Loosest)
}

fn attempt<F: Print>(out: &mut Printer<'_>, body: &Node<F>, handler: &Node<F>) -> fmt::Result {
    out.text("try ")?.wrap().before(body, " ")?;
    out.line_break(0).text("catch ")?.wrap().node(handler, Level::Loosest)
}
