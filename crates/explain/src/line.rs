//! A formula once it has been laid out: a row of tokens, in which long parts have names.

use std::fmt::{self, Display};
use std::sync::Arc;

use plkit_semantics::{Label, LabelKind, Notation};

#[derive(Clone, Debug, Default)]
pub(crate) struct Line(pub(crate) Vec<Token>);

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Token {
    Symbol(&'static str),
    Code(Arc<str>),
    Name(Name),
    /// Where the redex starts, or with `false` where it ends.
    Redex(bool),
    /// A part that the reader is to fill in.
    Blank {
        number: usize,
        characters: usize,
    },
}

/// Such as `σ₂`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Name {
    pub(crate) stem: Arc<str>,
    pub(crate) number: usize,
    pub(crate) kind: NameKind,
}

/// What a [`Name`] stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum NameKind {
    /// Something that the evaluator has given a label.
    Label(LabelKind),
    /// A box.
    Address,
    /// An expression that is too long for its line.
    Expression,
    /// A value that is too long for its line.
    Value,
    /// The tail of a machine's stack of tasks.
    Tasks,
    /// The tail of a machine's stack of values.
    Values,
    /// A part of a derivation that is drawn apart.
    Subtree,
}

/// What stands between the two stacks of a machine.
pub(crate) const BARS: &str = " || ";

impl Name {
    /// The name with this `number` among those of `kind`.
    pub(crate) fn new(kind: NameKind, number: usize) -> Self {
        let stem = match kind {
            NameKind::Label(kind) => kind.stem(),
            NameKind::Address => "a",
            NameKind::Expression => "e",
            NameKind::Value => "v",
            NameKind::Tasks => "k",
            NameKind::Values => "s",
            NameKind::Subtree => "D",
        };
        Self { stem: stem.into(), number, kind }
    }

    /// The name with this `number` among those that start as `label` does.
    pub(crate) fn of_label(label: &Label, number: usize) -> Self {
        Self { stem: label.stem().into(), number, kind: NameKind::Label(label.kind()) }
    }

    pub(crate) fn is_environment(&self) -> bool {
        self.kind == NameKind::Label(LabelKind::Environment)
    }

    pub(crate) fn is_store(&self) -> bool {
        self.kind == NameKind::Label(LabelKind::Store)
    }
}

impl Line {
    pub(crate) fn of(text: impl Display) -> Self {
        Self(vec![Token::Code(text.to_string().into())])
    }

    /// This line, `symbol` and `other`.
    pub(crate) fn joined(&self, symbol: &'static str, other: &Self) -> Self {
        Self([&self.0[..], &[Token::Symbol(symbol)], &other.0].concat())
    }

    /// The two stacks, if it is the state of a machine.
    pub(crate) fn stacks(&self) -> Option<[Self; 2]> {
        let at = self.0.iter().position(|token| *token == Token::Symbol(BARS))?;
        Some([&self.0[..at], &self.0[at + 1..]].map(|half| Self(half.into())))
    }

    /// Its width on a page, where a blank has room to write in.
    pub(crate) fn characters(&self) -> usize {
        let width = |token: &Token| match token {
            Token::Blank { characters, .. } => *characters,
            _ => token.to_string().chars().count(),
        };
        self.0.iter().map(width).sum()
    }

    pub(crate) fn names(&self) -> impl DoubleEndedIterator<Item = &Name> {
        self.0
            .iter()
            .filter_map(|token| if let Token::Name(name) = token { Some(name) } else { None })
    }

    /// The text of the redex, if one is marked.
    pub(crate) fn redex(&self) -> Option<String> {
        let [start, end] = [true, false]
            .map(|is_start| self.0.iter().position(|token| *token == Token::Redex(is_start)));
        Some(Self(self.0.get(start?..end?)?.into()).to_string())
    }
}

impl Display for Line {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|token| token.fmt(f))
    }
}

/// With `{:#}`, the redex is in `⟦` and `⟧`.
impl Display for Token {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Symbol(text) => f.write_str(text),
            Self::Code(text) => f.write_str(text),
            Self::Name(name) => write!(f, "{name}"),
            Self::Redex(starts) if f.alternate() => {
                f.write_str(if *starts { "⟦" } else { "⟧" })
            }
            Self::Redex(_) => Ok(()),
            Self::Blank { number, .. } => write!(f, "___({number})___"),
        }
    }
}

impl Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.stem, Notation::subscripted(' ', self.number).trim_start())
    }
}
