//! Trees of any language in the abstract syntax of judgments, one level at a time.

use std::fmt;

use plkit_values::Name;

use crate::print::Out;
use crate::{Level, Node, Print, Printer};

/// A node of any language.
pub struct Term {
    identity: usize,
    pieces: Box<dyn Fn() -> Vec<Piece>>,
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
    /// `node`, which this keeps alive.
    pub fn of<F: Print>(node: &Node<F>) -> Self {
        let (identity, node) = (node.identity(), node.clone());
        Self { identity, pieces: Box::new(move || pieces(&node)) }
    }

    /// The [identity](Node::identity) of its node.
    pub fn identity(&self) -> usize {
        self.identity
    }

    /// Its text.
    pub fn pieces(&self) -> Vec<Piece> {
        (self.pieces)()
    }
}

impl Piece {
    /// `λx y.e`. A `;` in the body might seem to end it, and so gets brackets.
    pub fn lambda<F: Print>(parameters: &[Name], body: &Node<F>) -> [Self; 2] {
        let is_bracketed = body.level() < Level::Open || has_semicolon(body);
        [
            Self::Text(format!("λ{}.", parameters.join(" "))),
            Self::Child { term: Term::of(body), is_bracketed },
        ]
    }
}

pub(crate) fn has_semicolon<F: Print>(node: &Node<F>) -> bool {
    let mut words = String::new();
    node.print(&mut Printer(Out::Words(&mut words))).is_ok() && words.contains(';')
}

fn pieces<F: Print>(node: &Node<F>) -> Vec<Piece> {
    let mut pieces = Vec::new();
    // Nothing fails in writing to a list.
    let _ = node.print(&mut Printer(Out::Pieces(&mut pieces)));
    pieces
}

impl fmt::Debug for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Term").field(&self.identity).finish()
    }
}
