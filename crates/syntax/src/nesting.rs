//! How deep a program is at least, going by its tokens alone.
//!
//! The parser would find out too, but only after it has spent seconds and a gigabyte of stack.

use crate::token::Class;
use crate::{Lexicon, Token};

/// An open form reaches past these.
const OPERATORS: [&str; 16] =
    ["=", ".", "+", "-", "*", "/", "%", "<", "<=", ">", ">=", "==", "!=", "&&", "||", "::"];

#[derive(Default)]
pub(crate) struct Nesting {
    brackets: usize,
    /// The forms that reach as far right as they can, and have not ended yet.
    forms: usize,
    /// The prefix operators in a row.
    prefixes: usize,
    /// Each token that is awaited, and the number of open forms to go back to when it comes.
    awaited: Vec<(&'static str, usize)>,
}

impl Nesting {
    /// The least depth once `token` has been read.
    pub(crate) fn after(&mut self, token: &Token, lexicon: &Lexicon) -> usize {
        let text = token.text();
        self.prefixes = if matches!(text, "-" | "!") { self.prefixes + 1 } else { 0 };
        if matches!(token.class, Class::Name | Class::Number) {
            return 0;
        }
        if let Some(closer) = token.closer() {
            self.brackets += 1;
            self.awaited.push((closer, self.forms));
        } else if let Some((_, forms)) = self.awaited.pop_if(|(awaited, _)| token.is(awaited)) {
            self.brackets -= usize::from(token.closes());
            self.forms = forms;
        } else if token.closes() {
            // The text is no program, and the parser will say why.
            *self = Self::default();
        } else if let Some(last) = lexicon.opens(text) {
            self.forms += 1;
            if last != text {
                self.awaited.push((last, self.forms));
            }
        } else if !OPERATORS.iter().any(|operator| token.is(operator)) {
            // Any other token might end them.
            self.forms = self.awaited.last().map_or(0, |(_, forms)| *forms);
        }
        self.brackets.max(self.forms + self.prefixes)
    }
}
