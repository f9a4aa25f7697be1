//! Judgments and states as data.

use std::fmt::{self, Display};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use plkit_diagnostics::shorten;
use plkit_values::Int;

/// The characters of one number or name.
const LONGEST_WORD: usize = 2_000;

/// A judgment, a state, or a part of one. Parts are shared, and nothing is shortened or laid out yet.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Formula {
    /// Words and punctuation of the rules, such as ` ⊢ `.
    Symbol(&'static str),
    /// Text of the language, such as a number. `…` in it says that a part is left out.
    Code(Arc<str>),
    /// The box with this index.
    Address(usize),
    /// An environment, a closure or the like, which a [`Notation`](crate::Notation) defines.
    Name(Label),
    /// Several in a row.
    Phrase(Arc<Phrase>),
}

/// What a [`Formula::Name`] stands for. Equal things have equal labels.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Label {
    pub(crate) stem: Arc<str>,
    pub(crate) kind: LabelKind,
    pub(crate) digest: Digest,
}

/// What kind of thing a [`Label`] stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum LabelKind {
    /// An environment, such as σ₁.
    Environment,
    /// A store, such as M₁.
    Store,
    /// A closure, such as c₁.
    Closure,
    /// An exception handler, such as H₁.
    Handler,
    /// A continuation, such as κ₁.
    Continuation,
    /// Anything else, such as a shared thunk.
    Other,
}

/// The parts of a [`Formula::Phrase`], and what they make.
pub struct Phrase {
    sort: Sort,
    parts: Vec<Formula>,
    digest: Digest,
}

/// What a [`Phrase`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Sort {
    /// Nothing in particular.
    Row,
    /// An expression.
    Expression,
    /// A value that is made of others.
    Value,
    /// Its parts, in brackets that a name in their place would not need.
    Bracketed,
    /// What the next step reduces.
    Redex,
    /// `x ↦ v` in an environment or a store, in those three parts.
    Binding,
    /// A machine's stack of work: an item, `::` and the rest, or else only the end.
    Tasks,
    /// Its stack of values, in the same parts.
    Values,
    /// What belongs to a state but is not written. A picture shows the bindings among its parts.
    Unwritten,
}

/// Stands for a whole formula, in 128 bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Digest {
    pub(crate) hash: u128,
    pub(crate) is_exact: bool,
}

impl Formula {
    /// `text`, as text of the language.
    pub fn code(text: impl Display) -> Self {
        Self::Code(shorten(&text, LONGEST_WORD).into())
    }

    /// A phrase of `parts`.
    pub fn phrase(sort: Sort, parts: impl IntoIterator<Item = Self>) -> Self {
        let parts = Vec::from_iter(parts);
        let digests = Vec::from_iter(parts.iter().map(Self::digest));
        let digest = Digest::of((sort, &digests), digests.iter().all(|digest| digest.is_exact));
        Self::Phrase(Arc::new(Phrase { sort, parts, digest }))
    }

    /// A phrase of the sort [`Sort::Row`].
    pub fn row(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::phrase(Sort::Row, parts)
    }

    /// The side condition `name ∈ Domain(environment)`.
    pub(crate) fn in_domain(name: &str, environment: Self) -> Self {
        Self::row([Self::code(name), " ∈ Domain(".into(), environment, ")".into()])
    }

    /// This formula, for something that it does not tell all about.
    pub fn inexact(self) -> Self {
        let digest = Digest::of(self.digest(), false);
        Self::Phrase(Arc::new(Phrase { sort: Sort::Row, parts: vec![self], digest }))
    }

    /// What is the same for equal formulas, and in practice for no others.
    pub fn digest(&self) -> Digest {
        match self {
            Self::Symbol(text) => Digest::of((0, text), true),
            Self::Code(text) => {
                let is_complete = !text.contains('…') && !Int::is_abbreviated_in(text);
                Digest::of((1, text), is_complete)
            }
            Self::Address(index) => Digest::of((2, index), true),
            Self::Name(label) => label.digest,
            Self::Phrase(phrase) => phrase.digest,
        }
    }
}

impl Label {
    /// What its name starts with, such as `σ`.
    pub fn stem(&self) -> &str {
        &self.stem
    }

    /// What kind of thing it stands for.
    pub fn kind(&self) -> LabelKind {
        self.kind
    }

    /// A label of the kind whose stem is `stem`.
    pub(crate) fn new(stem: &str, digest: Digest) -> Self {
        use LabelKind::{Closure, Continuation, Environment, Handler, Other, Store};
        let kinds = [Environment, Store, Closure, Handler, Continuation];
        let kind = kinds.into_iter().find(|kind| kind.stem() == stem).unwrap_or(Other);
        Self { stem: stem.into(), kind, digest }
    }
}

impl LabelKind {
    /// What names of this kind start with, for [`Notation::object`](crate::Notation::object).
    pub fn stem(self) -> &'static str {
        match self {
            Self::Environment => "σ",
            Self::Store => "M",
            Self::Closure => "c",
            Self::Handler => "H",
            Self::Continuation => "κ",
            Self::Other => "o",
        }
    }
}

impl Phrase {
    /// What it is.
    pub fn sort(&self) -> Sort {
        self.sort
    }

    /// Its parts.
    pub fn parts(&self) -> &[Formula] {
        &self.parts
    }
}

impl Digest {
    /// Whether the formula tells all about what it stands for, so that equal digests mean equal things.
    pub fn is_exact(self) -> bool {
        self.is_exact
    }

    pub(crate) fn of(content: impl Hash, is_exact: bool) -> Self {
        let mut hasher = DefaultHasher::new();
        content.hash(&mut hasher);
        let low = hasher.finish();
        hasher.write_u8(1);
        Self { hash: u128::from(hasher.finish()) << 64 | u128::from(low), is_exact }
    }
}

impl From<&'static str> for Formula {
    fn from(symbol: &'static str) -> Self {
        Self::Symbol(symbol)
    }
}

/// In a loop, since a list or a stack may be a million deep.
impl Drop for Phrase {
    fn drop(&mut self) {
        let mut waiting = std::mem::take(&mut self.parts);
        while let Some(part) = waiting.pop() {
            if let Formula::Phrase(phrase) = part
                && let Some(mut phrase) = Arc::into_inner(phrase)
            {
                waiting.append(&mut phrase.parts);
            }
        }
    }
}

/// Without its parts, which sharing can make astronomically many.
impl fmt::Debug for Phrase {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}({} parts)", self.sort, self.parts.len())
    }
}
