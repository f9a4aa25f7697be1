use std::fmt;

use plkit_fvae::extend::{ADD, MUL, function};
use plkit_syntax::{Level, Node, Operator, Print, Printer};

use crate::{CoreForm, Effect};

pub(crate) const SEQ: Operator = Operator::left(";", 0);

impl Print for Effect {
    fn level(&self) -> Level {
        if matches!(self, Self::Seq(..)) { Level::Loosest } else { Level::Atom }
    }

    fn print(&self, out: &mut Printer<'_>) -> fmt::Result {
        match self {
            Self::NewBox(content) => out.text("Box")?.list([content]),
            Self::GetBox(target) => out.postfix(target, ".get"),
            Self::SetBox(target, content) => set(out, target, content),
            Self::Seq(first, second) => {
                let continues = matches!(first.form(), crate::Form::Extension(Self::Seq(..)));
                sequence(out, first, continues, second)
            }
        }
    }
}

impl Print for CoreForm {
    fn level(&self) -> Level {
        match self {
            Self::Seq(..) => Level::Loosest,
            Self::Fun(..) => Level::Open,
            Self::Add(..) => ADD.level(),
            Self::Mul(..) => MUL.level(),
            _ => Level::Atom,
        }
    }

    fn print(&self, out: &mut Printer<'_>) -> fmt::Result {
        match self {
            Self::Num(number) => out.atom(number),
            Self::Add(left, right) => out.infix(left, ADD, right),
            Self::Mul(left, right) => out.infix(left, MUL, right),
            Self::Id(name) => out.atom(name),
            Self::Fun(param, body) => function(out, param, body),
            Self::App(callee, argument) => out.call(callee, [argument]),
            Self::NewBox(content) => out.text("Box")?.list([content]),
            Self::GetBox(target) => out.postfix(target, ".get"),
            Self::SetBox(target, content) => set(out, target, content),
            Self::Seq(first, second) => {
                sequence(out, first, matches!(first.form(), Self::Seq(..)), second)
            }
        }
    }
}

fn set<F: Print>(out: &mut Printer<'_>, target: &Node<F>, content: &Node<F>) -> fmt::Result {
    out.postfix(target, ".set")?;
    out.list([content])
}

/// `first` goes without brackets if it is itself a sequence, which this one `continues`.
fn sequence<F: Print>(
    out: &mut Printer<'_>,
    first: &Node<F>,
    continues: bool,
    second: &Node<F>,
) -> fmt::Result {
    out.node(first, if continues { Level::Loosest } else { Level::Open })?;
    out.text("; ")?.node(second, Level::Open)
}
