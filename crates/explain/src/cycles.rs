//! Noticing that a judgment needs itself, or that a machine is back in an earlier state.

use std::collections::HashMap;
use std::fmt::Display;

use plkit_diagnostics::{Diagnostic, Span};
use plkit_semantics::{Depict, Digest, Notation, Observer};

/// The work after which all is forgotten. Looking starts again when the run is four times as long, so
/// a long run costs little, and a short cycle is still found however late it starts.
const WORK: usize = 400_000;

/// Two judgments or states that are the same, by their places in the run from 1 on.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cycle {
    pub(crate) first: u64,
    pub(crate) again: u64,
}

#[derive(Default)]
pub(crate) struct Cycles {
    notation: Notation,
    /// The unfinished judgments, or all states.
    seen: HashMap<Digest, u64>,
    /// Those judgments, with their depths.
    open: Vec<(usize, Digest)>,
    depth: usize,
    /// The judgments and states so far.
    pub(crate) count: u64,
    paused_until: u64,
    pub(crate) found: Option<(Cycle, Diagnostic)>,
}

impl Cycles {
    pub(crate) fn start_judgment(&mut self) {
        self.depth += 1;
        self.count += 1;
    }

    pub(crate) fn start_state(&mut self) {
        self.count += 1;
    }

    pub(crate) fn end_judgment(&mut self) {
        if let Some((_, digest)) = self.open.pop_if(|(depth, _)| *depth == self.depth) {
            self.seen.remove(&digest);
        }
        self.depth = self.depth.saturating_sub(1);
    }
}

impl Observer for Cycles {
    fn enter_formula(&mut self, _: &'static str, _: Span, _: Depict<'_>) {
        self.start_judgment();
    }

    fn leave_formula(&mut self, _: &dyn Display, _: Depict<'_>) {
        self.end_judgment();
    }

    fn state_formula(&mut self, _: &'static str, _: Span, _: Depict<'_>) {
        self.start_state();
    }

    fn checkpoint(&mut self, span: Span, formula: Depict<'_>) {
        if self.count < self.paused_until || self.found.is_some() {
            return;
        }
        let digest = formula(&mut self.notation).digest();
        let earlier = if digest.is_exact() { self.seen.insert(digest, self.count) } else { None };
        if let Some(first) = earlier {
            let reason = if self.depth > 0 {
                "a judgment needs itself"
            } else {
                "it comes back to an earlier state"
            };
            let error = Diagnostic::endless(&format!(", since {reason}"), span);
            self.found = Some((Cycle { first, again: self.count }, error));
        } else if self.notation.work() > WORK {
            *self = Self {
                depth: self.depth,
                count: self.count,
                paused_until: 4 * self.count,
                ..Self::default()
            };
        } else if self.depth > 0 {
            self.open.push((self.depth, digest));
        }
    }

    fn objection(&self) -> Option<&Diagnostic> {
        self.found.as_ref().map(|(_, error)| error)
    }
}
