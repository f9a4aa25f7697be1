//! Printing trees with the brackets that they need to parse back.

mod abstract_syntax;
mod lines;

use std::convert::Infallible;
use std::fmt::{self, Display};

use plkit_diagnostics::pad;
use plkit_values::{Name, recurse};

use self::abstract_syntax::{has_semicolon, starts_like_number};
use self::lines::{Kind, Mark, MarkedLine};
use crate::{Node, Piece, Term};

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

/// A form that can be written as text. The printer adds the brackets that it needs to parse back.
///
/// # Deriving it
///
/// ```
/// use plkit_syntax::{Node, Operator, Print, Tree};
///
/// const MINUS: Operator = Operator::left("-", 1);
///
/// #[derive(Clone, Tree, Print)]
/// enum Form {
///     #[print("0")]
///     Zero,
///     #[print(infix = MINUS)]
///     Minus(Node<Form>, Node<Form>),
///     #[print("{0}.abs")]
///     Abs(Node<Form>),
/// }
///
/// let inner = Node::from(Form::Minus(Form::Zero.into(), Form::Zero.into()));
/// let tree = Node::from(Form::Minus(inner.clone(), Form::Abs(inner).into()));
/// assert_eq!(tree.to_string(), "0 - 0 - (0 - 0).abs");
/// ```
///
/// | `#[print(…)]` | Prints |
/// |---|---|
/// | `"Box({0})"` | By this template. `{0}` or `{name}` is a field, and `{{` and `}}` are braces |
/// | `infix = OPERATOR` | Its two children with an [`Operator`] between them |
/// | `prefix = "-"` | This symbol and its one child |
/// | `with = function, level = Level::Open` | By `function(out, &field, …)`, for a form that is none of these |
/// | `…, judgment = "λ{0}.{1}"` | By another template in a judgment, or there with another symbol |
///
/// A list has `, ` between its items, and `{cases:; }` puts `; ` there. The template also tells the
/// [`Level`] of the form, unless `level = …` gives another:
///
/// | A template that | Such as | Has the level |
/// |---|---|---|
/// | Does not end in a child | `"{0}.set({1})"` | `Atom` |
/// | Ends in a child | `"if ({0}) {1} else {2}"` | `Open` |
/// | Ends in `; ` and a child | `"val {0} = {1}; {2}"` | `Loosest` |
/// | Is `"{0}; {1}"` | | `Sequence` |
pub trait Print: 'static {
    /// How tightly the form holds together.
    fn level(&self) -> Level;

    /// Writes the form, without brackets around it.
    fn print(&self, out: &mut Printer<'_>) -> fmt::Result;
}

/// Where a form is written. Its methods chain: `out.text("!")?.node(operand, Level::Prefix)`.
/// They fail only if the writer underneath does, as when a limit on the output is reached.
pub struct Printer<'a>(Out<'a>);

enum Out<'a> {
    /// Concrete syntax, in which huge numbers may be abbreviated.
    Text(&'a mut dyn fmt::Write, bool),
    /// Concrete syntax that is still to be broken into lines.
    Marked(&'a mut MarkedLine),
    /// One level of abstract syntax.
    Pieces(&'a mut Vec<Piece>),
    /// A form's own words, without its children.
    Words(&'a mut String),
}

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

    /// This operator with another `symbol`, for a judgment that writes `→` for `=>`.
    pub const fn written(self, symbol: &'static str) -> Self {
        Self { symbol, ..self }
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
    /// Whether this is a part of a judgment, where a form is written in the abstract syntax.
    pub fn is_in_judgment(&self) -> bool {
        matches!(self.0, Out::Pieces(_))
    }

    /// Writes a keyword, a name or a number.
    pub fn text(&mut self, text: impl Display) -> Result<&mut Self, fmt::Error> {
        match &mut self.0 {
            Out::Text(out, true) => write!(out, "{text:#}")?,
            Out::Text(out, false) => write!(out, "{text}")?,
            Out::Marked(line) => line.text += &text.to_string(),
            Out::Words(words) => **words += &format!("{text:#}"),
            Out::Pieces(pieces) => match pieces.last_mut() {
                Some(Piece::Text(before)) => *before += &format!("{text:#}"),
                _ => pieces.push(Piece::Text(format!("{text:#}"))),
            },
        }
        Ok(self)
    }

    /// Writes a child, in brackets if its level is below `at_least`.
    pub fn node<F: Print>(&mut self, node: &Node<F>, at_least: Level) -> fmt::Result {
        let is_bracketed = node.level() < at_least;
        match &mut self.0 {
            Out::Text(..) if is_bracketed => return self.list([node]),
            Out::Text(..) => return recurse(|| node.print(self)),
            Out::Marked(line) => {
                line.start_node();
                if is_bracketed { self.list([node]) } else { recurse(|| node.print(self)) }?;
                self.with_marks(MarkedLine::end_node);
            }
            Out::Pieces(pieces) => pieces.push(Piece::Child { term: Term::of(node), is_bracketed }),
            Out::Words(_) => {}
        }
        Ok(())
    }

    /// Lets [`Node::pretty`] start a new line here, which it does if the whole form is too long for one.
    /// That line is indented by `indent` more than the form's first line.
    pub fn line_break(&mut self, indent: usize) -> &mut Self {
        self.with_marks(|line| line.mark(Mark::LineBreak { indent }))
    }

    /// Lets [`Node::pretty`] move the next child to an indented line, if it does not fit on this one.
    pub fn wrap(&mut self) -> &mut Self {
        self.with_marks(|line| line.mark(Mark::Wrap))
    }

    /// Writes the body of a function whose head has been written.
    pub fn function_body<F: Print>(&mut self, body: &Node<F>, at_least: Level) -> fmt::Result {
        self.with_marks(|line| line.set_kind(Kind::Function)).wrap().node(body, at_least)
    }

    /// Writes a function: as `λx y.e` in a judgment, and elsewhere as `head` and then its body.
    pub fn function<F: Print>(
        &mut self,
        head: impl Display,
        parameters: &[Name],
        body: &Node<F>,
    ) -> fmt::Result {
        if let Out::Pieces(pieces) = &mut self.0 {
            pieces.extend(Piece::lambda(parameters, body));
            return Ok(());
        }
        self.text(head)?.function_body(body, Level::Open)
    }

    /// Writes what is being defined, and the `;` after it. In a judgment it gets brackets if it has a
    /// `;` of its own.
    pub fn initial<F: Print>(&mut self, node: &Node<F>) -> Result<&mut Self, fmt::Error> {
        let is_unclear = self.is_in_judgment() && has_semicolon(node);
        self.with_marks(|line| line.set_kind(Kind::Definition));
        self.wrap().node(node, if is_unclear { Level::Atom } else { Level::Open })?;
        Ok(self.text("; ")?.line_break(0))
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

    /// Writes a prefix operator and its `operand`, a form of the level [`Level::Prefix`].
    pub fn prefix<F: Print>(&mut self, symbol: &str, operand: &Node<F>) -> fmt::Result {
        // Without brackets, `-(1)` would read back as the number `-1`, and `-(1(2))` as a call of that.
        let would_be_sign = symbol == "-" && starts_like_number(operand);
        self.text(symbol)?;
        if would_be_sign { self.list([operand]) } else { self.node(operand, Level::Prefix) }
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
            if index > 0 {
                self.text(", ")?.wrap();
            }
            self.node(node, Level::Loosest)?;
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
        let same = operator.level();
        let tighter = operator.tighter();
        self.node(left, if operator.groups_right { tighter } else { same })?;
        self.text(" ")?.text(operator.symbol)?.text(" ")?;
        if operator.groups_right {
            self.line_break(0).node(right, same)
        } else {
            self.wrap().node(right, tighter)
        }
    }

    /// Writes `first; second`, a form of the level [`Level::Sequence`].
    pub fn sequence<F: Print>(&mut self, first: &Node<F>, second: &Node<F>) -> fmt::Result {
        // Nobody could tell where the body of `λx.x; e` ends.
        let is_abstract = self.is_in_judgment();
        let level = |part: &Node<F>, usual| {
            if is_abstract && part.level() == Level::Open { Level::Atom } else { usual }
        };
        self.node(first, level(first, Level::Sequence))?;
        self.text("; ")?.line_break(0).node(second, level(second, Level::Open))
    }

    /// Writes `keyword name = init; body`, a form of the level [`Level::Loosest`].
    pub fn definition<F: Print>(
        &mut self,
        keyword: &str,
        name: &Name,
        [init, body]: [&Node<F>; 2],
    ) -> fmt::Result {
        self.text(format_args!("{keyword} {name} = "))?.initial(init)?.node(body, Level::Loosest)
    }

    /// Writes the last piece of a form.
    pub fn atom(&mut self, text: impl Display) -> fmt::Result {
        self.text(text).map(drop)
    }

    fn with_marks(&mut self, change: impl FnOnce(&mut MarkedLine)) -> &mut Self {
        if let Out::Marked(line) = &mut self.0 {
            change(line);
        }
        self
    }
}

/// One line of concrete syntax.
impl<F: Print> Display for Node<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let abbreviate = f.alternate();
        pad(f, fmt::from_fn(|f| Printer(Out::Text(f, abbreviate)).node(self, Level::Loosest)))
    }
}

/// A node is serialized as its text.
#[cfg(feature = "serde")]
impl<F: Print> serde::Serialize for Node<F> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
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
