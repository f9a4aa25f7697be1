use std::fmt;

use plkit_syntax::{Level, Print, Printer};

use crate::Form;

impl Print for Form {
    fn level(&self) -> Level {
        match self {
            Self::Fun(..) => Level::Open,
            Self::App(..) => Level::Prefix,
            Self::Int(..) | Self::Id(..) | Self::Record(..) => Level::Atom,
        }
    }

    fn print(&self, out: &mut Printer<'_>) -> fmt::Result {
        match self {
            Self::Int(number) => out.atom(number),
            Self::Id(name) => out.atom(name),
            Self::Fun(param, body) => out.text(param)?.text(" -> ")?.node(body, Level::Loosest),
            Self::App(head, arguments) => {
                out.node(head, Level::Atom)?;
                arguments.iter().try_for_each(|argument| out.text(" ")?.node(argument, Level::Atom))
            }
            Self::Record(fields) => {
                out.text("{")?;
                for (index, field) in fields.iter().enumerate() {
                    out.text(if index == 0 { "" } else { ", " })?.text(&field.name)?;
                    out.text(" = ")?.node(&field.value, Level::Loosest)?;
                }
                out.atom("}")
            }
        }
    }
}
