//! Printing trees with the brackets that they need to parse back.

use std::convert::Infallible;
use std::fmt::{self, Display};

use plkit_diagnostics::pad;
use plkit_values::{Name, recurse};

use crate::Node;

/// How tightly a form holds together. It gets brackets where a higher level is required.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Level {
    /// Anything at all, such as a definition whose body is a sequence.
    Loosest,
    /// `e₁; e₂`
    Sequence,
    /// A form that reaches as far right as it can, such as a function.
    Open,
    /// A [loose](Operator::loose) binary operator, with its precedence.
    LooseInfix(u8),
    /// A binary operator, with its precedence.
    Infix(u8),
    /// A prefix operator.
    Prefix,
    /// A literal, a name, a call or anything else that never needs brackets.
    Atom,
}

/// A binary operator, as both the parser and the printer must know it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Operator {
    pub(crate) symbol: &'static str,
    precedence: u8,
    is_loose: bool,
    pub(crate) groups_right: bool,
}

/// A form that can be written as text.
pub trait Print: 'static {
    /// How tightly the form holds together.
    fn level(&self) -> Level;

    /// Writes the form, without brackets around it.
    fn print(&self, out: &mut Printer<'_>) -> fmt::Result;
}

/// Where a form is written. Its methods chain: `out.text("!")?.node(operand, Level::Prefix)`.
pub struct Printer<'a>(&'a mut dyn fmt::Write, bool);

impl Operator {
    /// An operator that groups to the left. A higher precedence binds tighter.
    pub const fn left(symbol: &'static str, precedence: u8) -> Self {
        Self { symbol, precedence, is_loose: false, groups_right: false }
    }

    /// An operator that groups to the right.
    pub const fn right(symbol: &'static str, precedence: u8) -> Self {
        Self { symbol, precedence, is_loose: false, groups_right: true }
    }

    /// Makes it bind less tightly than any operator that is not loose. That is how an extension puts
    /// several levels, such as `||`, `&&` and `<`, below those that it inherits.
    pub const fn loose(self) -> Self {
        Self { is_loose: true, ..self }
    }

    /// How the operator is written.
    pub fn symbol(self) -> &'static str {
        self.symbol
    }

    /// The level of a form that has this operator on top.
    pub fn level(self) -> Level {
        if self.is_loose {
            Level::LooseInfix(self.precedence)
        } else {
            Level::Infix(self.precedence)
        }
    }

    /// The next level up.
    fn tighter(self) -> Level {
        match self.precedence.checked_add(1) {
            Some(precedence) => Self { precedence, ..self }.level(),
            None if self.is_loose => Level::Infix(0),
            None => Level::Prefix,
        }
    }
}

impl Printer<'_> {
    /// Writes a keyword, a name or a number.
    pub fn text(&mut self, text: impl Display) -> Result<&mut Self, fmt::Error> {
        let Self(out, abbreviate) = self;
        if *abbreviate { write!(out, "{text:#}") } else { write!(out, "{text}") }?;
        Ok(self)
    }

    /// Writes a child, in brackets if its level is below `at_least`.
    pub fn node<F: Print>(&mut self, node: &Node<F>, at_least: Level) -> fmt::Result {
        if node.level() < at_least {
            return self.list([node]);
        }
        recurse(|| node.print(self))
    }

    /// Writes a child at a place where any form may stand, and then `closer`.
    pub fn before<F: Print>(
        &mut self,
        node: &Node<F>,
        closer: &str,
    ) -> Result<&mut Self, fmt::Error> {
        self.node(node, Level::Loosest)?;
        self.text(closer)
    }

    /// Writes a child, in brackets unless it is an atom, and then `suffix`.
    pub fn postfix<F: Print>(&mut self, node: &Node<F>, suffix: impl Display) -> fmt::Result {
        self.node(node, Level::Atom)?;
        self.text(suffix).map(drop)
    }

    /// Writes `callee(a, b, …)`.
    pub fn call<'n, F: Print>(
        &mut self,
        callee: &Node<F>,
        arguments: impl IntoIterator<Item = &'n Node<F>>,
    ) -> fmt::Result {
        self.node(callee, Level::Atom)?;
        self.list(arguments)
    }

    /// Writes `(a, b, …)`.
    pub fn list<'n, F: Print>(
        &mut self,
        nodes: impl IntoIterator<Item = &'n Node<F>>,
    ) -> fmt::Result {
        self.text("(")?;
        for (index, node) in nodes.into_iter().enumerate() {
            self.text(if index == 0 { "" } else { ", " })?.node(node, Level::Loosest)?;
        }
        self.atom(")")
    }

    /// Writes `left operator right`.
    pub fn infix<F: Print>(
        &mut self,
        left: &Node<F>,
        operator: Operator,
        right: &Node<F>,
    ) -> fmt::Result {
        let (same, tighter) = (operator.level(), operator.tighter());
        self.node(left, if operator.groups_right { tighter } else { same })?;
        self.text(" ")?.text(operator.symbol)?.text(" ")?;
        self.node(right, if operator.groups_right { same } else { tighter })
    }

    /// Writes `first; second`, a form of the level [`Level::Sequence`].
    pub fn sequence<F: Print>(&mut self, first: &Node<F>, second: &Node<F>) -> fmt::Result {
        self.node(first, Level::Sequence)?;
        self.text("; ")?.node(second, Level::Open)
    }

    /// Writes `keyword name = init; body`, a form of the level [`Level::Loosest`].
    pub fn definition<F: Print>(
        &mut self,
        keyword: &str,
        name: &Name,
        [init, body]: [&Node<F>; 2],
    ) -> fmt::Result {
        self.text(format_args!("{keyword} {name} = "))?.node(init, Level::Open)?;
        self.text("; ")?.node(body, Level::Loosest)
    }

    /// Writes the last piece of a form.
    pub fn atom(&mut self, text: impl Display) -> fmt::Result {
        self.text(text).map(drop)
    }
}

/// One line of concrete syntax.
impl<F: Print> Display for Node<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let abbreviate = f.alternate();
        pad(f, fmt::from_fn(|f| Printer(f, abbreviate).node(self, Level::Loosest)))
    }
}

/// The extension of a language that is not extended.
impl Print for Infallible {
    fn level(&self) -> Level {
        match *self {}
    }

    fn print(&self, _: &mut Printer<'_>) -> fmt::Result {
        match *self {}
    }
}
