use crate::Token;
use crate::expected::AN_EXPRESSION;
use crate::grammar::Vocabulary;

/// The tokens around a syntax error. A language's hints use them to recognise a usual mistake.
#[derive(Debug)]
pub struct ErrorContext<'a> {
    pub(crate) tokens: &'a [Token],
    pub(crate) at: usize,
    pub(crate) expected: &'a [String],
    pub(crate) vocabulary: &'a Vocabulary,
}

impl ErrorContext<'_> {
    /// The token that could not be read, which is empty at the end of the text.
    pub fn found(&self) -> &str {
        self.tokens.get(self.at).map_or("", Token::text)
    }

    /// The tokens before the error, the nearest first.
    pub fn before(&self) -> impl Iterator<Item = &str> {
        self.tokens[..self.at].iter().rev().map(Token::text)
    }

    /// The tokens after the one that could not be read, the nearest first.
    pub fn after(&self) -> impl Iterator<Item = &str> {
        self.tokens.iter().skip(self.at + 1).map(Token::text)
    }

    /// The token just before the error, which is empty at the start of the text.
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

    /// Whether the grammar has `token` anywhere. A hint that is inherited may no longer be true.
    pub fn has(&self, token: &str) -> bool {
        self.vocabulary.tokens.contains(&token)
    }

    /// Whether an extension has [left out](crate::grammar::Grammar::without) the form that is known by
    /// `token`. A hint must not recommend that form, even if the extension has another with that token.
    pub fn has_left_out(&self, token: &str) -> bool {
        self.vocabulary.left_out.contains(&token)
    }
}
