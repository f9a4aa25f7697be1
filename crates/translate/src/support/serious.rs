//! Telling *serious* expressions from *trivial* ones.
//!
//! A serious expression may call a function or have an effect, so a translation must pass it the store
//! or the continuation. A trivial one, such as `x * 2 + 1`, can stay as it is. It may still fail.

use std::collections::HashSet;

use plkit_syntax::{Node, Tree};

/// The serious expressions of one program.
pub(crate) struct Serious {
    identities: HashSet<usize>,
}

impl Serious {
    /// `is_serious` is asked about each expression, after it has been asked about its parts.
    pub(crate) fn find<F: Tree>(
        program: &Node<F>,
        is_serious: fn(&Node<F>, &Self) -> bool,
    ) -> Self {
        let mut found = Self { identities: HashSet::new() };
        let parents_first = Vec::from_iter(program.walk());
        for (expr, _) in parents_first.iter().rev() {
            if is_serious(expr, &found) {
                found.identities.insert(expr.identity());
            }
        }
        found
    }

    pub(crate) fn contains<F>(&self, expr: &Node<F>) -> bool {
        self.identities.contains(&expr.identity())
    }

    pub(crate) fn contains_child_of<F: Tree>(&self, expr: &Node<F>) -> bool {
        expr.children().iter().any(|child| self.contains(child))
    }
}
