use plkit_diagnostics::Span;
use plkit_values::Name;

/// A word, a number or a symbol. Two tokens are equal if their texts are.
#[derive(Clone, Debug)]
pub struct Token {
    pub(crate) class: Class,
    pub(crate) text: Name,
    pub(crate) span: Span,
    pub(crate) starts_line: bool,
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
