//! The test suite as a file to download.

use plkit::{ChoiceError, Registry};
use serde::Serialize;

/// What `gen --suite` prints: a ScalaTest file if the language has a course, or else a case file.
#[derive(Serialize)]
pub(crate) struct Suite {
    name: String,
    text: String,
    /// What to do with the file.
    advice: String,
}

impl Suite {
    pub(crate) fn new(registry: &Registry, lang: &str) -> Result<Self, ChoiceError> {
        let examination = registry.examination(lang)?;
        let probes = examination.suite();
        let (name, text, usage) = if let Some(template) = registry.template(lang)? {
            let tests = probes.iter().map(|probe| {
                (probe.name.as_str(), probe.source.as_str(), examination.expected(&probe.source))
            });
            let folder = template.test_folder();
            let usage = format!("Save it in your template's folder {folder}, and run sbt test.");
            ("PlkitSpec.scala".to_owned(), template.scalatest(tests), usage)
        } else {
            let cases = probes.iter().map(|probe| examination.case(&probe.name, &probe.source));
            let text = cases.map(|case| format!("{case}\n")).collect();
            let variant = registry.variant(lang)?.name().replace(':', "-");
            let usage = "Each line has a program, and its value or its error.".to_owned();
            (format!("{variant}-suite.jsonl"), text, usage)
        };
        let advice = format!("{name} has {} tests. {usage}", probes.len());
        Ok(Self { name, text, advice })
    }
}
