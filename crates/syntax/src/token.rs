use plkit_diagnostics::{Limits, Span};
use plkit_values::Name;
use web_time::Instant;

use crate::Lexicon;

/// A word, a number or a symbol. Two tokens are equal if their texts are.
#[derive(Clone, Debug)]
pub struct Token {
    pub(crate) class: Class,
    pub(crate) text: Name,
    pub(crate) span: Span,
    pub(crate) starts_line: bool,
}

/// A scanned program, ready for [`parse`](Self::parse).
#[derive(Debug)]
pub struct Tokens {
    pub(crate) list: Vec<Token>,
    pub(crate) lexicon: Lexicon,
    pub(crate) limits: Limits,
    /// When scanning began, from which parsing is timed too.
    pub(crate) started: Instant,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Class {
    Name,
    Keyword,
    Number,
    Symbol,
    /// A character that the lexicon has no token for.
    Stray,
    /// The expression that definitions lack. It has no text.
    Hole,
}

const BRACKETS: [(&str, &str); 3] = [("(", ")"), ("{", "}"), ("[", "]")];

impl Token {
    /// The token as it was written.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Where it was written.
    pub fn span(&self) -> Span {
        self.span
    }

    /// Whether it is `text`. Tokens are short, so this loop beats a call of `memcmp`.
    #[inline]
    pub(crate) fn is(&self, text: &str) -> bool {
        self.text.len() == text.len() && self.text.bytes().zip(text.bytes()).all(|(a, b)| a == b)
    }

    /// The bracket that would close this one.
    pub(crate) fn closer(&self) -> Option<&'static str> {
        BRACKETS.iter().find(|(open, _)| self.is(open)).map(|(_, close)| *close)
    }

    pub(crate) fn closes(&self) -> bool {
        BRACKETS.iter().any(|(_, close)| self.is(close))
    }

    /// Whether `next` follows with no blank between.
    pub(crate) fn touches(&self, next: &Self) -> bool {
        self.span.end == next.span.start
    }
}

impl PartialEq for Token {
    fn eq(&self, other: &Self) -> bool {
        self.text == other.text
    }
}

impl Tokens {
    /// The tokens, in order.
    pub fn as_slice(&self) -> &[Token] {
        &self.list
    }

    /// The same tokens, for a text that starts at `offset` in a longer one.
    pub fn moved_to(mut self, offset: usize) -> Self {
        for Token { span, .. } in &mut self.list {
            *span = Span::new(span.start + offset, span.end + offset);
        }
        self
    }

    /// These tokens as definitions with nothing after them, whose last `;` may be left out. A
    /// [`Grammar`](crate::grammar::Grammar) reads what is missing as a default node with an empty span.
    pub fn with_hole(mut self) -> Self {
        let Some(last) = self.list.last().cloned() else { return self };
        let span = Span::new(last.span.end, last.span.end);
        let unwritten =
            |class, text: &str| Token { class, text: text.into(), span, starts_line: false };
        self.list.extend((last.text() != ";").then(|| unwritten(Class::Symbol, ";")));
        self.list.push(unwritten(Class::Hole, ""));
        self
    }
}
