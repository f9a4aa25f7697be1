//! Shrinking in the way that proptest drives it.

use proptest::strategy::ValueTree;

use super::Programs;
use crate::{Generate, Program, shrink::Shrinker};

/// A program, and the smaller ones that proptest may try if it fails.
pub struct Shrinking<L: Generate> {
    strategy: Programs<L>,
    failing: Program<L::Form>,
    /// What proptest is trying now, if that is not `failing`.
    proposal: Option<Program<L::Form>>,
    shrinker: Option<Shrinker<L>>,
}

impl<L: Generate> Shrinking<L> {
    pub(crate) fn new(strategy: Programs<L>, program: Program<L::Form>) -> Self {
        Self { strategy, failing: program, proposal: None, shrinker: None }
    }

    fn propose(&mut self) -> bool {
        let shrinker =
            self.shrinker.get_or_insert_with(|| Shrinker::new(self.failing.tree.clone()));
        let proposals = std::iter::from_fn(|| shrinker.propose());
        let mut programs = proposals.map(|(tree, source)| Program { tree, source });
        self.proposal = programs.find(|program| self.strategy.admits(program));
        self.proposal.is_some()
    }
}

impl<L: Generate> ValueTree for Shrinking<L> {
    type Value = Program<L::Form>;

    fn current(&self) -> Self::Value {
        self.proposal.as_ref().unwrap_or(&self.failing).clone()
    }

    /// The current program failed.
    fn simplify(&mut self) -> bool {
        if let (Some(smaller), Some(shrinker)) = (self.proposal.take(), &mut self.shrinker) {
            shrinker.accept(smaller.tree.clone());
            self.failing = smaller;
        }
        self.propose()
    }

    /// The current program passed. When nothing is left to try, it goes back to the failing one.
    fn complicate(&mut self) -> bool {
        let was_proposal = self.proposal.is_some();
        if was_proposal {
            self.propose();
        }
        was_proposal
    }
}
