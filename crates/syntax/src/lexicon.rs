use plkit_diagnostics::{Limits, Result};

use crate::complaint::AN_EXPRESSION;
use crate::{Token, Tokens, lexer};

/// What sets one language's tokens apart. Names, digits, symbols and `//` comments are the same
/// in all of them.
#[derive(Clone, Copy, Debug)]
pub struct Lexicon {
    pub(crate) keywords: &'static [&'static str],
    pub(crate) signed_numbers: bool,
    pub(crate) arrow: &'static str,
    pub(crate) hint: fn(&Slip<'_>) -> Option<&'static str>,
    constructs: &'static [&'static [(&'static str, &'static str)]],
    open_forms: &'static [(&'static str, &'static str)],
}

/// The surroundings of a syntax error, for a language to recognise a usual mistake by.
#[derive(Debug)]
pub struct Slip<'a> {
    pub(crate) tokens: &'a [Token],
    pub(crate) at: usize,
    pub(crate) expected: &'a [String],
}

impl Lexicon {
    /// A lexicon in which `keywords` cannot be names.
    pub const fn new(keywords: &'static [&'static str]) -> Self {
        Self {
            keywords,
            signed_numbers: false,
            arrow: "=>",
            hint: |_| None,
            constructs: &[],
            open_forms: &[],
        }
    }

    /// Makes a `-` that touches digits part of the number.
    pub const fn with_signed_numbers(self) -> Self {
        Self { signed_numbers: true, ..self }
    }

    /// Sets the arrow to suggest when a program has `→` or `λ`. It is `=>` otherwise.
    pub const fn with_arrow(self, arrow: &'static str) -> Self {
        Self { arrow, ..self }
    }

    /// Sets the function that gives advice on a syntax error.
    pub const fn with_hints(self, hint: fn(&Slip<'_>) -> Option<&'static str>) -> Self {
        Self { hint, ..self }
    }

    /// Names what the language has, as lists of a token and its construct, such as
    /// `("if", "conditionals")`. The empty token stands for a construct that has none. A comparison
    /// tells from them what another language lacks.
    pub const fn with_constructs(
        self,
        constructs: &'static [&'static [(&'static str, &'static str)]],
    ) -> Self {
        Self { constructs, ..self }
    }

    /// Names the forms whose last part reaches as far right as it can. Each is its first keyword or
    /// symbol, and the one before that part: `("if", "else")`, or `("=>", "=>")`. A chain of them that
    /// is over the nesting limit is then refused before it is parsed.
    pub const fn with_open_forms(
        self,
        open_forms: &'static [(&'static str, &'static str)],
    ) -> Self {
        Self { open_forms, ..self }
    }

    /// The words that cannot be names.
    pub fn keywords(&self) -> &'static [&'static str] {
        self.keywords
    }

    /// The constructs of this language that `token` belongs to.
    pub fn constructs(&self, token: &str) -> impl Iterator<Item = &'static str> {
        let constructs = self.constructs.iter().copied().flatten();
        constructs.filter(move |(sign, _)| *sign == token).map(|(_, construct)| *construct)
    }

    /// Splits `source` into tokens. Only a limit makes this fail: a character that belongs to no
    /// token is the parser's to report.
    pub fn scan(&self, source: &str, limits: &Limits) -> Result<Tokens> {
        lexer::scan(self, source, limits)
    }

    /// The token before the last part of the open form that `token` starts.
    pub(crate) fn opens(&self, token: &str) -> Option<&'static str> {
        self.open_forms.iter().find(|(first, _)| *first == token).map(|(_, last)| *last)
    }
}

impl Slip<'_> {
    /// The token that could not be read, which is empty at the end of the text.
    pub fn found(&self) -> &str {
        self.tokens.get(self.at).map_or("", Token::text)
    }

    /// The tokens before that one, the nearest first.
    pub fn before(&self) -> impl Iterator<Item = &str> {
        self.tokens[..self.at].iter().rev().map(Token::text)
    }

    /// The tokens after that one, the nearest first.
    pub fn after(&self) -> impl Iterator<Item = &str> {
        self.tokens.iter().skip(self.at + 1).map(Token::text)
    }

    /// The token just before that one, which is empty at the start of the text.
    pub fn previous(&self) -> &str {
        self.before().next().unwrap_or("")
    }

    /// Whether `token` would have been right here.
    pub fn expects(&self, token: &str) -> bool {
        self.expected.contains(&format!("`{token}`"))
    }

    /// Whether an expression should have started here.
    pub fn expects_expression(&self) -> bool {
        self.expected.iter().any(|word| word == AN_EXPRESSION)
    }
}
