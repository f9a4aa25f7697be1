//! The commands that the page offers.

use std::slice;

use plkit::explain::{Derivation, DeriveError, Latex, Options, Record, Scopes, Trace};
use plkit::{Diagnostic, Outcome, Registry, Row};
use serde::{Deserialize, Serialize};

use crate::program::{Problem, Program};

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum View {
    Run,
    Derive,
    Types,
    Trace,
    Compare,
    Scope,
}

/// What the command prints.
#[derive(Default, Serialize)]
pub(crate) struct Shown {
    /// Its standard output, as text or as a page.
    text: Option<String>,
    page: Option<String>,
    /// Its standard error.
    report: Option<String>,
    /// What it prints with `--fragment`.
    latex: Option<String>,
    problems: Vec<Problem>,
}

impl View {
    pub(crate) fn show(self, program: &Program, registry: &Registry) -> Shown {
        let Program { variant, source, limits, .. } = program;
        let options = Options::default().with_limits(limits.clone());
        let latex = Latex::default().as_fragment();
        let shown = match self {
            Self::Run => run(program).map(Shown::text),
            Self::Derive => Shown::derivation(Derivation::new(variant, source, &options), program),
            Self::Types => {
                Shown::derivation(Derivation::of_types(variant, source, &options), program)
            }
            // The stepper draws the states, so only the LaTeX is needed.
            Self::Trace => Trace::new(variant, source, &options)
                .map(|trace| Shown { latex: Some(latex.trace(&trace)), ..Shown::default() }),
            Self::Compare => Ok(compare(program, registry, &options)),
            Self::Scope => Scopes::new(variant, source, limits).map(|scopes| Shown {
                text: Some(scopes.to_string()),
                page: Some(scopes.to_html()),
                latex: Some(latex.scopes(&scopes)),
                ..Shown::default()
            }),
        };
        shown.unwrap_or_else(|error| Shown::failure(&error, program))
    }
}

/// The outcome of the program. A comparison looks for a cycle before it lets a run take its time, and so
/// can say at once that a program never ends.
fn run(program: &Program) -> Outcome {
    let Program { variant, source, limits, .. } = program;
    let limits = limits.clone().with_steps(u64::MAX);
    let mut rows = plkit::compare(slice::from_ref(variant), source.text(), &limits).rows;
    rows.pop().map_or_else(|| variant.run(source.text(), &limits), |row| row.outcome)
}

/// The table of all variants. Below it, the chosen variant's run stands beside the first that differs.
fn compare(program: &Program, registry: &Registry, options: &Options) -> Shown {
    let Program { variant, source, limits, .. } = program;
    let language = registry.language(variant.name()).ok();
    let variants = registry.variants_for(source.text(), language, limits);
    let comparison = registry.compare_translated(&variants, source.text(), None, limits);
    let mut shown = Shown::text(&comparison);

    // A run that the browser's limits have stopped says nothing about its language.
    let has_run = |row: &&Row| match &row.outcome {
        Ok(_) => true,
        Err(error) => error.kind().is_runtime() || row.cycle.is_some(),
    };
    let rows = Vec::from_iter(comparison.rows.iter().filter(has_run));
    let chosen = rows.iter().find(|row| row.variant == variant.name()).or(rows.first());
    let Some(chosen) = chosen else { return shown };
    // A run of the program itself tells more than one of its translation.
    let differing = rows.iter().filter(|row| row.group != chosen.group);
    let Some(other) = differing.min_by_key(|row| row.translation.is_some()) else { return shown };

    if let [Ok(left), Ok(right)] = [chosen, other].map(|row| registry.variant(&row.variant))
        && let Ok(runs) = registry.side_by_side(&[left, right], source, None, options)
    {
        shown.page = Some(runs.to_html());
        shown.latex = Some(Latex::default().as_fragment().side_by_side(&runs));
    }
    shown
}

impl Shown {
    pub(crate) fn text(text: impl ToString) -> Self {
        Self { text: Some(text.to_string()), ..Self::default() }
    }

    fn derivation(
        derived: Result<Derivation, DeriveError>,
        program: &Program,
    ) -> Result<Self, Diagnostic> {
        match derived {
            Ok(derivation) => {
                let latex = Latex::default().as_fragment().derivation(&derivation);
                Ok(Self::page(derivation.to_html(), latex, &derivation.record, program))
            }
            Err(DeriveError::Unread(error)) => Err(error),
            Err(other) => Ok(Self::text(other)),
        }
    }

    fn page(page: String, latex: String, record: &Record, program: &Program) -> Self {
        let failure = record.outcome.as_ref().err().map(|error| Self::failure(error, program));
        Self { page: Some(page), latex: Some(latex), ..failure.unwrap_or_default() }
    }

    pub(crate) fn failure(error: &Diagnostic, program: &Program) -> Self {
        let report = Some(error.render(program.source.name(), program.text()));
        Self { report, problems: program.problems(error), ..Self::default() }
    }
}
