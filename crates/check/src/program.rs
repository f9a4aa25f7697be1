use std::fmt;

use plkit_syntax::{Node, Tree};

/// A generated program. It shows as its text, also in proptest's report of a failure.
#[non_exhaustive]
pub struct Program<F: 'static> {
    /// The tree.
    pub tree: Node<F>,
    /// The text, on one line.
    pub source: String,
}

impl<F: Tree> From<Node<F>> for Program<F> {
    fn from(tree: Node<F>) -> Self {
        Self { source: tree.to_string(), tree }
    }
}

impl<F> Clone for Program<F> {
    fn clone(&self) -> Self {
        Self { tree: self.tree.clone(), source: self.source.clone() }
    }
}

impl<F> fmt::Debug for Program<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.source)
    }
}

impl<F> fmt::Display for Program<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        plkit_diagnostics::pad(f, &self.source)
    }
}
