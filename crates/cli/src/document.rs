//! The formats of derivations and traces, for `derive`, `trace` and the REPL.

use std::fmt::Display;

use clap::ValueEnum;
use plkit::explain::{Derivation, Latex, Record, Trace};

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum Format {
    Text,
    Latex,
    Html,
    Json,
}

/// A derivation or a trace.
pub(crate) trait Document: Display {
    /// The document in `format`. `latex` has the settings for that one format.
    fn render(&self, format: Format, latex: Latex) -> String;

    fn record(&self) -> &Record;
}

impl Format {
    /// The format that a file's `extension` chooses, if it chooses one.
    pub(crate) fn of_extension(extension: &str) -> Option<Self> {
        match extension.to_lowercase().as_str() {
            "tex" => Some(Self::Latex),
            "html" | "htm" => Some(Self::Html),
            "json" => Some(Self::Json),
            _ => None,
        }
    }
}

impl Document for Derivation {
    fn render(&self, format: Format, latex: Latex) -> String {
        match format {
            Format::Text => self.to_string(),
            Format::Latex => latex.derivation(self),
            Format::Html => self.to_html(),
            Format::Json => self.to_json().to_string(),
        }
    }

    fn record(&self) -> &Record {
        &self.record
    }
}

impl Document for Trace {
    fn render(&self, format: Format, latex: Latex) -> String {
        match format {
            Format::Text => self.to_string(),
            Format::Latex => latex.trace(self),
            Format::Html => self.to_html(),
            Format::Json => self.to_json().to_string(),
        }
    }

    fn record(&self) -> &Record {
        &self.record
    }
}
