//! Printing one level of a tree at a time, as a [`Term`] for a judgment.

use plkit_values::Name;

use super::{Level, Out, Print, Printer};
use crate::{Node, Piece, Term};

impl Term {
    /// The term of `node`. It keeps the node alive.
    pub fn of<F: Print>(node: &Node<F>) -> Self {
        let node = node.clone();
        Self { identity: node.identity(), pieces: Box::new(move || pieces(&node)) }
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

pub(super) fn has_semicolon<F: Print>(node: &Node<F>) -> bool {
    let mut words = String::new();
    node.print(&mut Printer(Out::Words(&mut words))).is_ok() && words.contains(';')
}

/// Whether the text of `node` starts with a digit or a minus sign.
pub(super) fn starts_like_number<F: Print>(node: &Node<F>) -> bool {
    let mut leftmost = Term::of(node);
    loop {
        match leftmost.pieces().into_iter().next() {
            Some(Piece::Child { term, is_bracketed: false }) => leftmost = term,
            Some(Piece::Text(text)) => {
                return text.starts_with(|first: char| first.is_ascii_digit() || first == '-');
            }
            _ => return false,
        }
    }
}

fn pieces<F: Print>(node: &Node<F>) -> Vec<Piece> {
    let mut pieces = Vec::new();
    // Nothing fails in writing to a list.
    let _ = node.print(&mut Printer(Out::Pieces(&mut pieces)));
    pieces
}
