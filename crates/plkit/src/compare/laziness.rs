//! Why a lazy run gets further than an eager one: the eager run stops in an argument that the lazy
//! run never needs.

use std::cmp::Reverse;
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
    /// The place in the program for a `span` of the text that was run.
    fn origin(&self, span: Span) -> Option<Span> {
        match &self.source_map {
            Some(map) => map.get(&span).copied(),
            None => Some(span),
        }
    }

    /// The arguments of the program for which `is_wanted(times_put_off, times_needed)` holds.
    fn arguments(&self, is_wanted: fn(usize, usize) -> bool) -> HashSet<Span> {
        let Activity { delayed, forced, .. } = &self.activity;
        let times_needed = |span: &Span| forced.get(span).copied().unwrap_or_default();
        let wanted = delayed.iter().filter(|(span, times)| is_wanted(**times, times_needed(span)));
        wanted.filter_map(|(span, _)| self.origin(*span)).collect()
    }

    /// The one of the `arguments` that the run was evaluating when it stopped at `error`, and its step.
    fn stopped_in(&self, arguments: &HashSet<Span>, error: Span) -> Option<(Span, u64)> {
        let as_argument =
            |span: Span| self.origin(span).filter(|origin| arguments.contains(origin));
        let Activity { unfinished, last_visits, .. } = &self.activity;
        if !unfinished.is_empty() {
            return unfinished.iter().find_map(|&(span, step)| Some((as_argument(span)?, step)));
        }
        // A machine does not say when it has finished an expression. So the run is known to be in an
        // argument only if the error is in the text of that.
        let around_error = last_visits.iter().filter(|(span, _)| span.surrounds(error));
        let visits = around_error.filter_map(|(span, step)| Some((as_argument(*span)?, *step)));
        visits.min_by_key(|(span, _)| (span.start, Reverse(span.end)))
    }
}

/// The argument of `source` that makes the `eager` run fail, if the `lazy` run does without it.
pub(super) fn divergence(
    (eager_row, eager): (&Row, &WatchedRun),
    (lazy_row, lazy): (&Row, &WatchedRun),
    source: &str,
) -> Option<Divergence> {
    let error = eager_row.outcome.as_ref().err()?;
    let never_needed = lazy.arguments(|_, needed| needed == 0);
    let not_always_needed = lazy.arguments(|put_off, needed| needed < put_off);
    let found = eager.stopped_in(&never_needed, error.span());
    let (argument, step) = found.or_else(|| eager.stopped_in(&not_always_needed, error.span()))?;

    let code = brief(&source[argument.within(source)]);
    let position = argument.position(source);
    let lazy_moment = if never_needed.contains(&argument) {
        Moment::UnneededArgument(code.clone(), position)
    } else {
        Moment::SometimesNeededArgument(code.clone(), position)
    };
    Some(Divergence {
        variants: [eager_row.variant.clone(), lazy_row.variant.clone()],
        moments: [Moment::EvaluatedArgument(code, position), lazy_moment],
        steps: [Some(step), None],
    })
}
