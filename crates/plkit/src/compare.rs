//! One program under several variants.

mod divergence;
mod lacks;
mod table;

use std::cell::LazyCell;

use plkit_diagnostics::{Limit, Position};
use plkit_explain::Trace;
use plkit_semantics::ParseCache;

pub use self::divergence::{Divergence, Moment};
pub(crate) use self::lacks::{lacking, reader};
use crate::{Diagnostic, ErrorKind, Limits, Outcome, Span, Variant};

/// The steps of a run that is not worth searching for a cycle, and the steps that are searched.
const QUICK_STEPS: u64 = 50_000;
const SEARCHED_STEPS: u64 = 500_000;

/// What [`compare`] found. `Display` gives it as a table.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Comparison {
    /// One row for each variant, in the order given.
    pub rows: Vec<Row>,
    #[doc(hidden)]
    #[deprecated = "use `Comparison::divergences`"]
    pub partings: Vec<Divergence>,
}

/// How one variant ended.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Row {
    /// The variant's name.
    pub variant: String,
    /// Its value or its error.
    pub outcome: Outcome,
    /// Where the error is, if there is one.
    pub position: Option<Position>,
    /// The construct that its language lacks, if that is why it cannot read the program.
    pub lacks: Option<&'static str>,
    /// A number that rows share if they agree. Groups are numbered from 0 in the order of their first rows.
    pub group: usize,
    /// One round of its cycle, if the run is known never to end.
    pub cycle: Option<Trace>,
}

/// Runs `source` under each of `variants`. If `limits` allow any number of steps, each run gets
/// [`Comparison::STEPS`], since a program may end under one variant and not under another.
///
/// ```
/// let source = "val n = 1; val f = x => x + n; val n = 100; f(0)";
/// let comparison = plkit::compare(&plkit::all_variants(), source, &plkit::Limits::default());
/// assert_eq!(comparison.rows[1].outcome.as_deref(), Ok("100"));
/// assert!(comparison.divergences()[0].to_string().contains("`n`"));
/// ```
pub fn compare(variants: &[Variant], source: &str, limits: &Limits) -> Comparison {
    let text = ParseCache::new(source);
    let limits = Comparison::bounded(limits);
    let reader = LazyCell::new(|| reader(variants, &text, &limits));
    let program = ComparedProgram {
        text: &text,
        whole: source,
        position: &|span| span.position(source),
        lacks: &|variant, error| lacking(variant, error, reader.as_ref()?),
    };
    let variants = Vec::from_iter(variants.iter().map(|variant| (variant.clone(), None)));
    program.compare(&variants, &limits)
}

/// The program of a comparison, and what is needed to report on it.
pub(crate) struct ComparedProgram<'a> {
    pub(crate) text: &'a ParseCache<'a>,
    /// What spans refer to. In a session it has the definitions too.
    pub(crate) whole: &'a str,
    pub(crate) position: &'a dyn Fn(Span) -> Position,
    /// The construct that a variant lacks, given its syntax error.
    pub(crate) lacks: &'a dyn Fn(&Variant, &Diagnostic) -> Option<&'static str>,
}

impl ComparedProgram<'_> {
    /// Runs each of `variants`. One that comes with an error has already failed on the definitions of
    /// a session, and is not run.
    pub(crate) fn compare(
        &self,
        variants: &[(Variant, Option<Diagnostic>)],
        limits: &Limits,
    ) -> Comparison {
        let mut rows = Vec::<Row>::new();
        let mut group_count = 0;
        // The first run of each group, unless it did not get as far as running.
        let mut representatives = Vec::new();
        for (variant, earlier_error) in variants {
            let (outcome, cycle) = match earlier_error {
                Some(error) => (Err(error.clone()), None),
                None => self.run(variant, limits),
            };
            let mut row = self.row(variant, outcome, cycle);
            if let Some(agreeing) = rows.iter().find(|earlier| earlier.agrees_with(&row)) {
                row.group = agreeing.group;
            } else {
                row.group = group_count;
                group_count += 1;
                if row.syntax_error().is_none() && earlier_error.is_none() {
                    representatives.push((variant, row.outcome.clone()));
                }
            }
            rows.push(row);
        }
        let divergences = Divergence::find_all(&representatives, self, limits);
        #[allow(deprecated)]
        Comparison { rows, partings: divergences }
    }

    fn row(&self, variant: &Variant, outcome: Outcome, cycle: Option<Trace>) -> Row {
        let position = outcome.as_ref().err().map(|error| (self.position)(error.span()));
        let mut row =
            Row { variant: variant.name().into(), outcome, position, lacks: None, group: 0, cycle };
        row.lacks = row.syntax_error().and_then(|error| (self.lacks)(variant, error));
        row
    }

    /// A run that takes long is searched for a cycle, before it gets all its steps.
    fn run(&self, variant: &Variant, limits: &Limits) -> (Outcome, Option<Trace>) {
        let within = |steps: u64| {
            limits.clone().with_steps(limits.steps.map_or(steps, |limit| limit.min(steps)))
        };
        let outcome = variant.run_cached(self.text, &within(QUICK_STEPS), None);
        let limit = outcome.as_ref().err().and_then(Diagnostic::limit);
        if !matches!(limit, Some(Limit::Steps | Limit::Depth)) {
            return (outcome, None);
        }
        match Trace::of_cycle(variant, self.text, &within(SEARCHED_STEPS)) {
            Some(cycle) => (cycle.record.outcome.clone(), Some(cycle)),
            None => (variant.run_cached(self.text, limits, None), None),
        }
    }
}

impl Comparison {
    /// The steps after which an endless run is stopped.
    pub const STEPS: u64 = 5_000_000;

    /// The first difference between the first group that ran and each other group that ran.
    pub fn divergences(&self) -> &[Divergence] {
        #[allow(deprecated)]
        &self.partings
    }

    pub(crate) fn bounded(limits: &Limits) -> Limits {
        limits.clone().with_steps(limits.steps.unwrap_or(Self::STEPS))
    }
}

impl Row {
    /// Errors agree if they are of one kind. Syntax errors must also have the same cause.
    fn agrees_with(&self, other: &Self) -> bool {
        let outcome = self.outcome.as_ref().map_err(Diagnostic::kind);
        let other_outcome = other.outcome.as_ref().map_err(Diagnostic::kind);
        let place = self.syntax_error().map(Diagnostic::span);
        let other_place = other.syntax_error().map(Diagnostic::span);
        outcome == other_outcome
            && self.lacks == other.lacks
            && (self.lacks.is_some() || place == other_place)
            && self.cycle.is_some() == other.cycle.is_some()
    }

    fn syntax_error(&self) -> Option<&Diagnostic> {
        self.outcome.as_ref().err().filter(|error| error.kind() == ErrorKind::Syntax)
    }
}
