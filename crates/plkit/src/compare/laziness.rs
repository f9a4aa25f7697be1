//! Why a lazy run gets further than an eager one: the eager run stops in an argument that the lazy
//! run never needs.

use std::collections::{HashMap, HashSet};

use plkit_diagnostics::brief;

use super::work::Activity;
use super::{Divergence, Moment, Row};
use crate::Span;

/// A run that has been watched. Its text may be a translation of the program.
pub(super) struct WatchedRun {
    pub(super) activity: Activity,
    /// For a translation, the expression of the program that each of its own translates.
    pub(super) source_map: Option<HashMap<Span, Span>>,
}

impl WatchedRun {
    pub(super) fn is_lazy(&self) -> bool {
        !self.activity.delayed.is_empty()
    }

    /// The place in the program for a `span` of the text that was run.
    fn origin(&self, span: Span) -> Option<Span> {
        match &self.source_map {
            Some(map) => map.get(&span).copied(),
            None => Some(span),
        }
    }

    /// The arguments of the program that were put off and never needed.
    fn unneeded_arguments(&self) -> HashSet<Span> {
        let Activity { delayed, forced, .. } = &self.activity;
        delayed.difference(forced).filter_map(|span| self.origin(*span)).collect()
    }

    /// The one of the `arguments` that the run was evaluating when it stopped at `error`, and its step.
    fn stopped_in(&self, arguments: &HashSet<Span>, error: Span) -> Option<(Span, u64)> {
        let as_argument =
            |span: Span| self.origin(span).filter(|origin| arguments.contains(origin));
        let Activity { unfinished, last_visits, .. } = &self.activity;
        if !unfinished.is_empty() {
            return unfinished.iter().find_map(|&(span, step)| Some((as_argument(span)?, step)));
        }
        // A machine does not say when it has finished an expression. So this takes an argument that has
        // the error in its text, or else the one that was evaluated last.
        let visits = last_visits.iter().filter(|(span, _)| as_argument(**span).is_some());
        let (span, step) = visits.max_by_key(|(span, step)| (span.surrounds(error), **step))?;
        Some((as_argument(*span)?, *step))
    }
}

/// The argument of `source` that makes the `eager` run fail, if the `lazy` run does without it.
pub(super) fn divergence(
    (eager_row, eager): (&Row, &WatchedRun),
    (lazy_row, lazy): (&Row, &WatchedRun),
    source: &str,
) -> Option<Divergence> {
    let error = eager_row.outcome.as_ref().err()?;
    let (argument, step) = eager.stopped_in(&lazy.unneeded_arguments(), error.span())?;
    let code = brief(&source[argument.within(source)]);
    let position = argument.position(source);
    Some(Divergence {
        variants: [eager_row.variant.clone(), lazy_row.variant.clone()],
        moments: [
            Moment::EvaluatedArgument(code.clone(), position),
            Moment::UnneededArgument(code, position),
        ],
        steps: [Some(step), None],
    })
}
