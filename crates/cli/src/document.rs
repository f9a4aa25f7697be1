//! The formats of derivations and traces, for `derive`, `trace`, `compare` and the REPL.

use std::fmt::Display;

use clap::ValueEnum;
use plkit::Limits;
use plkit::explain::{Derivation, Latex, Options, Record, Trace};

use crate::destination::Destination;
use crate::output::{Failure, Result};

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum Format {
    Text,
    Latex,
    Html,
    Json,
}

/// The flags that choose a format, and how much of a run it shows.
#[derive(clap::Args)]
pub(crate) struct FormatFlags {
    #[command(flatten)]
    pub(crate) page: PageFlags,
    /// The most judgments or states to show
    #[arg(long, value_name = "N", default_value_t = Options::default().shown)]
    show: usize,
}

/// The flags that choose a format.
#[derive(clap::Args)]
pub(crate) struct PageFlags {
    /// What to print [default: text; latex with --fragment or --width; or by the extension of --output]
    #[arg(long, ignore_case = true)]
    format: Option<Format>,
    /// Print LaTeX to paste into a document of your own
    #[arg(long)]
    fragment: bool,
    /// The width that the LaTeX fits into [default: 455, which is A4 less margins of 25 mm]
    #[arg(long, value_name = "POINTS", value_parser = points)]
    width: Option<f64>,
    /// Print JSON; the same as --format json
    #[arg(long, conflicts_with = "format")]
    json: bool,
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

impl PageFlags {
    /// The format that the flags ask for, if they ask for one.
    pub(crate) fn format(&self) -> Result<Option<Format>> {
        let asked = if self.json { Some(Format::Json) } else { self.format };
        let is_for_latex = self.fragment || self.width.is_some();
        match asked {
            None | Some(Format::Latex) if is_for_latex => Ok(Some(Format::Latex)),
            Some(_) if is_for_latex => {
                Err(Failure::usage("--fragment and --width go only with --format latex"))
            }
            asked => Ok(asked),
        }
    }

    /// The format that the flags ask for, or else the one for the extension of `destination`.
    pub(crate) fn format_for(&self, destination: &Destination) -> Result<Format> {
        let of_file = || Format::of_extension(&destination.extension()?);
        Ok(self.format()?.or_else(of_file).unwrap_or(Format::Text))
    }

    pub(crate) fn latex(&self) -> Latex {
        let latex = self.width.into_iter().fold(Latex::default(), Latex::with_width);
        if self.fragment { latex.as_fragment() } else { latex }
    }
}

impl FormatFlags {
    pub(crate) fn options(&self, limits: Limits) -> Options {
        Options::default().with_limits(limits).with_shown(self.show).with_setting_name("--show")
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

fn points(text: &str) -> std::result::Result<f64, String> {
    let width =
        text.trim_end_matches("pt").parse().ok().filter(|points| Latex::WIDTHS.contains(points));
    width.ok_or_else(|| {
        format!("expected {} to {} points", Latex::WIDTHS.start(), Latex::WIDTHS.end())
    })
}
