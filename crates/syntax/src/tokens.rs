//! The output of the lexer.

use plkit_diagnostics::{Limits, Span};
use web_time::Instant;

use crate::Lexicon;
use crate::token::{Class, Token};

/// A scanned program, ready for [`parse`](Self::parse).
#[derive(Debug)]
pub struct Tokens {
    pub(crate) list: Vec<Token>,
    pub(crate) lexicon: Lexicon,
    pub(crate) limits: Limits,
    /// When scanning began, from which parsing is timed too.
    pub(crate) started: Instant,
}

impl Tokens {
    /// The tokens, in order.
    pub fn as_slice(&self) -> &[Token] {
        &self.list
    }

    /// Shifts the spans, for a text that starts at `offset` in a longer one.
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
        if last.text() != ";" {
            self.list.push(unwritten(Class::Symbol, ";"));
        }
        self.list.push(unwritten(Class::Hole, ""));
        self
    }
}
