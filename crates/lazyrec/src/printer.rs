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
            Self::Fun(param, body) => {
                out.text(param)?.text(" -> ")?.function_body(body, Level::Loosest)
            }
            Self::App(head, arguments) => {
                out.node(head, Level::Atom)?;
                for (index, argument) in arguments.iter().enumerate() {
                    out.text(" ")?;
                    // What follows a record of definitions starts a line, as after `val x = 1;`.
                    let follows_record = index == 0 && matches!(head.form(), Self::Record(_));
                    let out = if follows_record { out.line_break(0) } else { out.wrap() };
                    out.node(argument, Level::Atom)?;
                }
                Ok(())
            }
            Self::Record(fields) => {
                out.text("{")?;
                for (index, field) in fields.iter().enumerate() {
                    if index > 0 {
                        out.text(", ")?.line_break(1);
                    }
                    out.text(&field.name)?
                        .text(" = ")?
                        .wrap()
                        .node(&field.value, Level::Loosest)?;
                }
                out.atom("}")
            }
        }
    }
}
