//! One program under several variants.

mod divergence;
mod lacks;
mod laziness;
mod table;
mod translated;
mod work;

use std::cell::LazyCell;

use plkit_diagnostics::{Limit, Position};
use plkit_explain::Trace;
use plkit_semantics::ParseCache;
use plkit_syntax::Spelling;

pub use self::divergence::{Divergence, Moment};
pub(crate) use self::lacks::{Lack, lacking, reader};
pub use self::work::Work;
use crate::translation::Translated;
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
    /// Where the error is, if there is one. That is in the `translation` if the row has one.
    pub position: Option<Position>,
    /// What its language lacks, if that is why it cannot read the program: a construct, such as "boxes",
    /// or only a notation, such as "infix operators".
    pub lacks: Option<&'static str>,
    /// How its language writes the construct, if it lacks only the notation.
    pub own_spelling: Option<Spelling>,
    /// The program that it ran, if that is a translation.
    pub translation: Option<String>,
    /// The work of its run, if the comparison has counted that.
    pub work: Option<Work>,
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
    let tasks = Vec::from_iter(variants.iter().map(|variant| (variant.clone(), Task::Run)));
    compare_tasks(&tasks, &ParseCache::new(source), &Comparison::bounded(limits))
}

fn compare_tasks(tasks: &[(Variant, Task)], text: &ParseCache<'_>, limits: &Limits) -> Comparison {
    let variants = Vec::from_iter(tasks.iter().map(|(variant, _)| variant.clone()));
    let reader = LazyCell::new(|| reader(&variants, text, limits));
    let program = ComparedProgram {
        text,
        whole: text.source(),
        position: &|span| span.position(text.source()),
        lacks: &|variant, error| lacking(variant, error, reader.as_ref()?),
    };
    program.compare(tasks, limits)
}

/// What one variant does in a comparison.
pub(crate) enum Task {
    /// It runs the program.
    Run,
    /// It runs this translation of the program.
    RunTranslation(Translated),
    /// Nothing, because the program cannot be translated into its language.
    Untranslatable(Diagnostic),
    /// Nothing, because it has failed on the definitions of a session.
    Failed(Diagnostic),
}

/// The program of a comparison, and what is needed to report on it.
pub(crate) struct ComparedProgram<'a> {
    pub(crate) text: &'a ParseCache<'a>,
    /// What spans refer to. In a session it has the definitions too.
    pub(crate) whole: &'a str,
    pub(crate) position: &'a dyn Fn(Span) -> Position,
    /// What a variant lacks, given its syntax error.
    pub(crate) lacks: &'a dyn Fn(&Variant, &Diagnostic) -> Option<Lack>,
}

impl ComparedProgram<'_> {
    pub(crate) fn compare(&self, tasks: &[(Variant, Task)], limits: &Limits) -> Comparison {
        let tasks = &self.with_comparable_results(tasks, limits);
        let mut rows = Vec::<Row>::new();
        let mut group_count = 0;
        // The first run of the program itself in each group.
        let mut representatives = Vec::new();
        let mut represented_groups = Vec::new();
        for (variant, task) in tasks {
            let mut row = self.row(variant, task, limits);
            if let Some(agreeing) = rows.iter().find(|earlier| earlier.agrees_with(&row)) {
                row.group = agreeing.group;
            } else {
                row.group = group_count;
                group_count += 1;
            }
            let has_run = matches!(task, Task::Run) && row.syntax_error().is_none();
            if has_run && !represented_groups.contains(&row.group) {
                represented_groups.push(row.group);
                representatives.push((variant, row.outcome.clone()));
            }
            rows.push(row);
        }
        let divergences = Divergence::find_all(&representatives, self, limits);
        #[allow(deprecated)]
        Comparison { rows, partings: divergences }
    }

    /// The tasks, with variants whose results print alike: `1: Number` must agree with an untyped `1`.
    fn with_comparable_results<'t>(
        &self,
        tasks: &'t [(Variant, Task)],
        limits: &Limits,
    ) -> Vec<(Variant, &'t Task)> {
        let will_run = |variant: &Variant, task: &Task| match task {
            Task::Run => variant.can_read(self.text, limits),
            Task::RunTranslation(_) => true,
            Task::Untranslatable(_) | Task::Failed(_) => false,
        };
        let has_untyped_run = tasks
            .iter()
            .any(|(variant, task)| variant.typing().is_none() && will_run(variant, task));
        let comparable =
            |variant: Variant| if has_untyped_run { variant.with_plain_results() } else { variant };
        tasks.iter().map(|(variant, task)| (comparable(variant.clone()), task)).collect()
    }

    fn row(&self, variant: &Variant, task: &Task, limits: &Limits) -> Row {
        let (outcome, cycle) = match task {
            Task::Run => run(variant, self.text, limits),
            Task::RunTranslation(translated) => {
                run(variant, &ParseCache::new(&translated.text), limits)
            }
            Task::Untranslatable(error) | Task::Failed(error) => (Err(error.clone()), None),
        };
        let translation = match task {
            Task::RunTranslation(translated) => Some(translated.text.clone()),
            _ => None,
        };
        let position = outcome.as_ref().err().map(|error| match &translation {
            Some(text) => error.span().position(text),
            None => (self.position)(error.span()),
        });
        let lack = match (task, &outcome) {
            (Task::Run | Task::Failed(_), Err(error)) if error.kind() == ErrorKind::Syntax => {
                (self.lacks)(variant, error)
            }
            _ => None,
        };
        Row {
            variant: variant.name().into(),
            outcome,
            position,
            lacks: lack.map(Lack::name),
            own_spelling: lack.and_then(|lack| lack.own_spelling),
            translation,
            work: None,
            group: 0,
            cycle,
        }
    }
}

/// A run that takes long is searched for a cycle, before it gets all its steps.
fn run(variant: &Variant, text: &ParseCache<'_>, limits: &Limits) -> (Outcome, Option<Trace>) {
    let outcome = variant.run_cached(text, &within(QUICK_STEPS, limits), None);
    let limit = outcome.as_ref().err().and_then(Diagnostic::limit);
    if !matches!(limit, Some(Limit::Steps | Limit::Depth)) {
        return (outcome, None);
    }
    match Trace::of_cycle(variant, text, &within(SEARCHED_STEPS, limits)) {
        Some(cycle) => (cycle.record.outcome.clone(), Some(cycle)),
        None => (variant.run_cached(text, limits, None), None),
    }
}

/// `limits`, with at most so many `steps`.
fn within(steps: u64, limits: &Limits) -> Limits {
    limits.clone().with_steps(limits.steps.map_or(steps, |limit| limit.min(steps)))
}

impl Comparison {
    /// The steps after which an endless run is stopped.
    pub const STEPS: u64 = 5_000_000;

    /// The first difference between the first group that ran and each other group that ran.
    pub fn divergences(&self) -> &[Divergence] {
        #[allow(deprecated)]
        &self.partings
    }

    /// Adds `divergence`, in the place of any other for its second variant.
    fn set_divergence(&mut self, divergence: Divergence) {
        #[allow(deprecated)]
        let divergences = &mut self.partings;
        divergences.retain(|known| known.variants[1] != divergence.variants[1]);
        divergences.push(divergence);
    }

    pub(crate) fn bounded(limits: &Limits) -> Limits {
        limits.clone().with_steps(limits.steps.unwrap_or(Self::STEPS))
    }
}

impl Row {
    /// Errors agree if they are of one kind. Syntax errors must also have the same cause.
    fn agrees_with(&self, other: &Self) -> bool {
        let outcome = self.outcome.as_ref().map_err(Diagnostic::kind_name);
        let other_outcome = other.outcome.as_ref().map_err(Diagnostic::kind_name);
        let place = self.syntax_error().map(Diagnostic::span);
        let other_place = other.syntax_error().map(Diagnostic::span);
        outcome == other_outcome
            && self.lacks == other.lacks
            && self.own_spelling == other.own_spelling
            && (self.lacks.is_some() || place == other_place)
            && self.cycle.is_some() == other.cycle.is_some()
    }

    fn syntax_error(&self) -> Option<&Diagnostic> {
        self.outcome.as_ref().err().filter(|error| error.kind() == ErrorKind::Syntax)
    }
}
