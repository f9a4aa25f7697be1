//! Keeping an error inside the program's own text.
//!
//! A program can call a closure that came in with a binding. That closure's spans are places in
//! another text, so an error inside it is moved to the call that led there.

use std::collections::HashSet;

use plkit_diagnostics::{Diagnostic, Span};
use plkit_syntax::{LimitChecker, Node, Tree};

pub(crate) struct CallSites {
    /// The identities of the program's own nodes.
    own_nodes: HashSet<usize>,
    whole: Span,
    /// What is being evaluated at each depth, innermost last.
    visits: Vec<Visit>,
}

struct Visit {
    depth: usize,
    is_own: bool,
    /// The last of the program's own nodes on the way here.
    site: Span,
}

impl CallSites {
    pub(crate) fn new<F: Tree>(program: &Node<F>, checker: &LimitChecker) -> Self {
        let nodes = program.walk().take_while(|(node, _)| checker.allows(node.span()));
        let own_nodes = nodes.map(|(node, _)| node.identity()).collect();
        Self { own_nodes, whole: program.span(), visits: Vec::new() }
    }

    #[inline(never)]
    pub(crate) fn visit(&mut self, identity: usize, span: Span, depth: usize) {
        self.leave(depth + 1);
        let is_own = self.own_nodes.contains(&identity);
        let site =
            if is_own { span } else { self.visits.last().map_or(self.whole, |visit| visit.site) };
        self.leave(depth);
        self.visits.push(Visit { depth, is_own, site });
    }

    /// Ends the visits at `depth` and beyond.
    pub(crate) fn leave(&mut self, depth: usize) {
        while self.visits.pop_if(|visit| visit.depth >= depth).is_some() {}
    }

    /// `error`, at the program's own call if it arose elsewhere.
    pub(crate) fn relocate(&self, error: Diagnostic) -> Diagnostic {
        match self.visits.last() {
            Some(Visit { is_own: false, site, .. }) => {
                error.moved_to(*site, "the error is inside a function that this calls")
            }
            _ => error,
        }
    }
}
