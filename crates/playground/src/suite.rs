//! The test suite as a file to download.

use plkit::check::Probe;
use plkit::{ChoiceError, Registry};
use serde::Serialize;

/// What `gen --suite` prints: lines for the course's template if there is one, or else a case file.
#[derive(Serialize)]
pub(crate) struct Suite {
    name: String,
    text: String,
    /// What to do with the file.
    advice: String,
}

impl Suite {
    pub(crate) fn new(registry: &Registry, lang: &str) -> Result<Self, ChoiceError> {
        let (examination, template) = (registry.examination(lang)?, registry.template(lang)?);
        let line = |Probe { name, source, .. }: &Probe| match &template {
            Some(template) => template.test(name, source, &examination.expected(source)) + "\n",
            None => format!("{}\n", examination.case(name, source)),
        };
        let (extension, usage) = match template {
            Some(_) => ("txt", "Paste its lines into the body of your template's Spec.scala."),
            None => ("jsonl", "Each line has a program, and its value or its error."),
        };
        let name =
            format!("{}-suite.{extension}", registry.variant(lang)?.name().replace(':', "-"));
        Ok(Self {
            advice: format!("{name} has {} tests. {usage}", examination.suite().len()),
            text: examination.suite().iter().map(line).collect(),
            name,
        })
    }
}
