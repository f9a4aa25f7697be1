use std::fmt;

use plkit_fvae::extension::{Forms, Inherited};
use plkit_syntax::{Level, Node, Print, Printer};

use crate::{CoreForm, Effect};

impl Print for Effect {
    fn level(&self) -> Level {
        if matches!(self, Self::Seq(..)) { Level::Sequence } else { Level::Atom }
    }

    fn print(&self, out: &mut Printer<'_>) -> fmt::Result {
        match self {
            Self::NewBox(content) => out.text("Box")?.list([content]),
            Self::GetBox(target) => out.postfix(target, ".get"),
            Self::SetBox(target, content) => set(out, target, content),
            Self::Seq(first, second) => out.sequence(first, second),
        }
    }
}

impl Print for CoreForm {
    fn level(&self) -> Level {
        match self {
            Self::Seq(..) => Level::Sequence,
            _ => self.inherited().map_or(Level::Atom, Inherited::level),
        }
    }

    fn print(&self, out: &mut Printer<'_>) -> fmt::Result {
        match self {
            Self::NewBox(content) => out.text("Box")?.list([content]),
            Self::GetBox(target) => out.postfix(target, ".get"),
            Self::SetBox(target, content) => set(out, target, content),
            Self::Seq(first, second) => out.sequence(first, second),
            _ => self.inherited().map_or(Ok(()), |form| form.print(out)),
        }
    }
}

fn set<F: Print>(out: &mut Printer<'_>, target: &Node<F>, content: &Node<F>) -> fmt::Result {
    out.postfix(target, ".set")?;
    out.list([content])
}
