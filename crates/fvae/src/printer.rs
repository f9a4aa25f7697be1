use std::fmt;

use plkit_syntax::{Level, Node, Operator, Print, Printer};
use plkit_values::Name;

use crate::Form;

/// `+`
pub const ADD: Operator = Operator::left("+", 1);
/// `*`
pub const MUL: Operator = Operator::left("*", 2);

impl<X: Print> Print for Form<X> {
    fn level(&self) -> Level {
        match self {
            // In BFAE the body of a `val` would swallow a sequence that follows it.
            Self::Val(..) => Level::Loosest,
            Self::Fun(..) => Level::Open,
            Self::Add(..) => ADD.level(),
            Self::Mul(..) => MUL.level(),
            Self::Num(..) | Self::Id(..) | Self::App(..) => Level::Atom,
            Self::Extension(form) => form.level(),
        }
    }

    fn print(&self, out: &mut Printer<'_>) -> fmt::Result {
        match self {
            Self::Num(number) => out.atom(number),
            Self::Add(left, right) => out.infix(left, ADD, right),
            Self::Mul(left, right) => out.infix(left, MUL, right),
            Self::Val(name, init, body) => {
                out.text("val ")?.text(name)?.text(" = ")?.node(init, Level::Open)?;
                out.text("; ")?.node(body, Level::Loosest)
            }
            Self::Id(name) => out.atom(name),
            Self::Fun(param, body) => function(out, param, body),
            Self::App(callee, argument) => out.call(callee, [argument]),
            Self::Extension(form) => form.print(out),
        }
    }
}

/// Writes `param => body`.
pub fn function<F: Print>(out: &mut Printer<'_>, param: &Name, body: &Node<F>) -> fmt::Result {
    out.text(param)?.text(" => ")?.node(body, Level::Open)
}
