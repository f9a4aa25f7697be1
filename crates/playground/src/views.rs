//! The commands that the page offers.

use plkit::explain::{Derivation, DeriveError, Latex, Options, Record, Scopes, Trace};
use plkit::{Diagnostic, Registry};
use serde::{Deserialize, Serialize};

use crate::program::{Problem, Program};

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum View {
    Run,
    Derive,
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
            Self::Run => variant.run(source.text(), limits).map(Shown::text),
            Self::Derive => match Derivation::new(variant, source, &options) {
                Ok(derivation) => Ok(Shown::page(
                    derivation.to_html(),
                    latex.derivation(&derivation),
                    &derivation.record,
                    program,
                )),
                Err(DeriveError::Unread(error)) => Err(error),
                Err(other) => Ok(Shown::text(other)),
            },
            Self::Trace => Trace::new(variant, source, &options).map(|trace| {
                Shown::page(trace.to_html(), latex.trace(&trace), &trace.record, program)
            }),
            Self::Compare => {
                Ok(Shown::text(plkit::compare(&registry.all_variants(), source.text(), limits)))
            }
            Self::Scope => Scopes::new(variant, source, limits).map(Shown::text),
        };
        shown.unwrap_or_else(|error| Shown::failure(&error, program))
    }
}

impl Shown {
    fn text(text: impl ToString) -> Self {
        Self { text: Some(text.to_string()), ..Self::default() }
    }

    fn page(page: String, latex: String, record: &Record, program: &Program) -> Self {
        let failure = record.outcome.as_ref().err().map(|error| Self::failure(error, program));
        Self { page: Some(page), latex: Some(latex), ..failure.unwrap_or_default() }
    }

    fn failure(error: &Diagnostic, program: &Program) -> Self {
        let report = Some(error.render(program.source.name(), program.text()));
        Self { report, problems: program.problems(error), ..Self::default() }
    }
}
