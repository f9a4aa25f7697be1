//! Trees of any language in the abstract syntax of judgments, one level at a time.

use std::fmt;

/// A node of any language.
pub struct Term {
    pub(crate) identity: usize,
    pub(crate) pieces: Box<dyn Fn() -> Vec<Piece>>,
}

/// A part of the text of a [`Term`].
#[derive(Debug)]
pub enum Piece {
    /// Its own words.
    Text(String),
    /// A subexpression.
    Child {
        /// The subexpression.
        term: Term,
        /// Whether it needs brackets here.
        is_bracketed: bool,
    },
}

impl Term {
    /// The [identity](crate::Node::identity) of its node.
    pub fn identity(&self) -> usize {
        self.identity
    }

    /// Its text.
    pub fn pieces(&self) -> Vec<Piece> {
        (self.pieces)()
    }
}

impl fmt::Debug for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Term").field(&self.identity).finish()
    }
}
