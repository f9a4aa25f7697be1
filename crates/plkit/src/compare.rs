//! One program under several variants.

mod lacks;
mod parting;

use std::{cell::LazyCell, fmt};

use plkit_diagnostics::{Limit, Position, aligned, shorten};
use plkit_explain::Trace;
use plkit_semantics::Reading;

pub(crate) use self::lacks::{lacking, reader};
pub use self::parting::{Moment, Parting};
use crate::{Diagnostic, ErrorKind, Limits, Outcome, Registry, Span, Variant};

/// The steps of a run that is not worth searching for a cycle, and the steps that are searched.
const QUICK_STEPS: u64 = 50_000;
const SEARCHED_STEPS: u64 = 500_000;

/// What [`compare`] found. `Display` gives it as a table.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Comparison {
    /// One row for each variant, in the order given.
    pub rows: Vec<Row>,
    /// Where the first group that ran parts from each other group that ran.
    pub partings: Vec<Parting>,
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

/// Every built-in language, under each scoping that it has.
pub fn all_variants() -> Vec<Variant> {
    Registry::builtin().all_variants()
}

/// Runs `source` under each of `variants`. If `limits` allow any number of steps, each run gets
/// [`Comparison::STEPS`], since a program may end under one variant and not under another.
///
/// ```
/// let source = "val n = 1; val f = x => x + n; val n = 100; f(0)";
/// let comparison = plkit::compare(&plkit::all_variants(), source, &plkit::Limits::default());
/// assert_eq!(comparison.rows[1].outcome.as_deref(), Ok("100"));
/// assert!(comparison.partings[0].to_string().contains("`n`"));
/// ```
pub fn compare(variants: &[Variant], source: &str, limits: &Limits) -> Comparison {
    let (text, limits) = (Reading::new(source), Comparison::bounded(limits));
    let reader = LazyCell::new(|| reader(variants, &text, &limits));
    let page = Page {
        text: &text,
        whole: source,
        position: &|span| span.position(source),
        lacks: &|variant, error| lacking(variant, error, reader.as_ref()?),
    };
    page.compare(&Vec::from_iter(variants.iter().map(|variant| (variant.clone(), None))), &limits)
}

/// A text to compare variants on, and how to speak of places in it.
pub(crate) struct Page<'a> {
    pub(crate) text: &'a Reading<'a>,
    /// What spans refer to. In a session it has the definitions too.
    pub(crate) whole: &'a str,
    pub(crate) position: &'a dyn Fn(Span) -> Position,
    pub(crate) lacks: &'a dyn Fn(&Variant, &Diagnostic) -> Option<&'static str>,
}

impl Page<'_> {
    /// Runs each of `variants`, unless it comes with an error that it has had before the text.
    pub(crate) fn compare(
        &self,
        variants: &[(Variant, Option<Diagnostic>)],
        limits: &Limits,
    ) -> Comparison {
        let run = |(variant, failure): &(Variant, Option<Diagnostic>)| {
            failure.clone().map_or_else(|| self.run(variant, limits), |error| (Err(error), None))
        };
        let (mut rows, mut leaders) = (Vec::<Row>::new(), Vec::new());
        for ((variant, failure), (outcome, cycle)) in
            variants.iter().zip(Vec::from_iter(variants.iter().map(run)))
        {
            let unread = outcome.as_ref().err().filter(|error| error.kind() == ErrorKind::Syntax);
            let lacks = unread.and_then(|error| (self.lacks)(variant, error));
            let position = outcome.as_ref().err().map(|error| (self.position)(error.span()));
            let mut row = Row {
                variant: variant.name().into(),
                outcome,
                position,
                lacks,
                group: leaders.len(),
                cycle,
            };
            let ran = row.ran() && failure.is_none();
            match rows.iter().find(|earlier| earlier.verdict() == row.verdict()) {
                Some(earlier) => row.group = earlier.group,
                None => leaders.push(ran.then(|| (variant, row.outcome.clone()))),
            }
            rows.push(row);
        }
        let ran = Vec::from_iter(leaders.into_iter().flatten());
        Comparison { partings: Parting::find_all(&ran, self, limits), rows }
    }

    /// A run that takes long is searched for a cycle, before it gets all its steps.
    fn run(&self, variant: &Variant, limits: &Limits) -> (Outcome, Option<Trace>) {
        let run = |limits| variant.run_reading(self.text, limits, None);
        let within = |steps: u64| {
            limits.clone().with_steps(limits.steps.map_or(steps, |limit| limit.min(steps)))
        };
        let (short, longer) = (within(QUICK_STEPS), within(SEARCHED_STEPS));
        match run(&short) {
            Err(error) if matches!(error.limit(), Some(Limit::Steps | Limit::Depth)) => {
                match Trace::of_cycle(variant, self.text, &longer) {
                    Some(cycle) => (cycle.record.outcome.clone(), Some(cycle)),
                    None => (run(limits), None),
                }
            }
            outcome => (outcome, None),
        }
    }
}

impl Comparison {
    /// The steps after which an endless run is stopped.
    pub const STEPS: u64 = 5_000_000;

    pub(crate) fn bounded(limits: &Limits) -> Limits {
        limits.clone().with_steps(limits.steps.unwrap_or(Self::STEPS))
    }
}

impl Row {
    /// Rows agree if this is the same. Syntax errors agree only if they have the same cause.
    fn verdict(&self) -> (Result<&String, ErrorKind>, Option<&str>, Option<Span>, bool) {
        let unread = self.outcome.as_ref().err().filter(|_| !self.ran() && self.lacks.is_none());
        (
            self.outcome.as_ref().map_err(Diagnostic::kind),
            self.lacks,
            unread.map(Diagnostic::span),
            self.cycle.is_some(),
        )
    }

    fn ran(&self) -> bool {
        !self.outcome.as_ref().is_err_and(|error| error.kind() == ErrorKind::Syntax)
    }
}

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut groups = Vec::<(String, &Row)>::new();
        // The variants of one group may have met different limits.
        let key = |row: &Row| (row.group, row.outcome.as_ref().err().and_then(Diagnostic::limit));
        for row in &self.rows {
            match groups.iter_mut().find(|(_, first)| key(first) == key(row)) {
                Some((names, _)) => *names += &format!(", {}", row.variant),
                None => groups.push((row.variant.clone(), row)),
            }
        }
        let mut table = vec![("Variants".to_owned(), "Outcome".to_owned())];
        for (names, row) in groups {
            let outcome = match (&row.outcome, row.lacks) {
                (Ok(value), _) => shorten(value, 200),
                (Err(_), Some(construct)) => format!("syntax error: lacks {construct}"),
                (Err(error), None) => error.to_string(),
            };
            let place =
                row.position.filter(|_| row.lacks.is_none()).map(|at| format!(" (at {at})"));
            table.push((names, outcome + &place.unwrap_or_default()));
        }
        f.write_str(&aligned(&table))?;
        self.partings.iter().try_for_each(|parting| write!(f, "\n\n{parting}"))?;
        let mut cycles = self.rows.iter().flat_map(|row| Some((&row.variant, row.cycle.as_ref()?)));
        cycles.next().map_or(Ok(()), |(variant, cycle)| {
            write!(f, "\n\n{variant} goes round this cycle:\n{cycle}")
        })
    }
}
