use std::fmt;

use plkit_syntax::{Level, Operator, Print, Printer};

use crate::Form;
use crate::tree::{Forms, Inherited};

pub(crate) const ADD: Operator = Operator::left("+", 1);
pub(crate) const MUL: Operator = Operator::left("*", 2);

impl<F: Print> Inherited<'_, F> {
    /// How tightly the form holds together.
    pub fn level(self) -> Level {
        match self {
            // In an extension, the body of a `val` would swallow a sequence that follows it.
            Self::Val(..) => Level::Loosest,
            Self::Fun(..) => Level::Open,
            Self::Add(..) => ADD.level(),
            Self::Mul(..) => MUL.level(),
            Self::Num(..) | Self::Id(..) | Self::App(..) => Level::Atom,
        }
    }

    /// Writes the form, without brackets around it.
    pub fn print(self, out: &mut Printer<'_>) -> fmt::Result {
        match self {
            Self::Num(number) => out.atom(number),
            Self::Add(left, right) => out.infix(left, ADD, right),
            Self::Mul(left, right) => out.infix(left, MUL, right),
            Self::Val(name, init, body) => out.definition("val", name, [init, body]),
            Self::Id(name) => out.atom(name),
            Self::Fun(param, body) => {
                out.function(format_args!("{param} => "), std::slice::from_ref(param), body)
            }
            Self::App(callee, argument) => out.call(callee, [argument]),
        }
    }
}

impl<X: Print> Print for Form<X> {
    fn level(&self) -> Level {
        match self {
            Self::Extension(form) => form.level(),
            _ => self.inherited().map_or(Level::Atom, Inherited::level),
        }
    }

    fn print(&self, out: &mut Printer<'_>) -> fmt::Result {
        match self {
            Self::Extension(form) => form.print(out),
            _ => self.inherited().map_or(Ok(()), |form| form.print(out)),
        }
    }
}
