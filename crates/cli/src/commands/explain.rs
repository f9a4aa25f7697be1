//! `derive` and `trace`.

use clap::ValueEnum;
use plkit::explain::{Derivation, DeriveError, Options, Record, Trace};
use plkit::{Source, Variant};

use crate::input::{Input, VariantFlags};
use crate::limits::LimitFlags;
use crate::output::{self, Result, Status, say};

/// Show the big-step derivation of a program in FVAE, BFAE or FIBER
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  plkit derive --lang fvae -e 'val x = 1; x + 2'
  plkit derive --format html program.bfae > derivation.html")]
pub(crate) struct Derive {
    #[command(flatten)]
    flags: Flags,
}

/// Show the steps of a run: machine states, reductions, or the order of evaluation
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  plkit trace --lang xfiber -e '1 + 2'
  plkit trace --format latex program.lazyrec > trace.tex")]
pub(crate) struct Steps {
    #[command(flatten)]
    flags: Flags,
}

#[derive(clap::Args)]
struct Flags {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    variant: VariantFlags,
    /// What to print
    #[arg(long, ignore_case = true, default_value = "text")]
    format: Format,
    /// Print JSON; the same as --format json
    #[arg(long, conflicts_with = "format")]
    json: bool,
    /// The most judgments or states to show
    #[arg(long, value_name = "N", default_value_t = Options::default().shown)]
    show: usize,
    #[command(flatten)]
    limits: LimitFlags,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    Text,
    Latex,
    Html,
    Json,
}

impl Derive {
    pub(crate) fn execute(self) -> Result {
        let (variant, source, options) = self.flags.load()?;
        let derivation = match Derivation::new(&variant, &source, &options) {
            Err(DeriveError::Unread(error)) => {
                return output::conclude(&Err(error), &source, self.flags.is_json());
            }
            other => other?,
        };
        let shown = match self.flags.format() {
            Format::Text => derivation.to_string(),
            Format::Latex => derivation.to_latex(),
            Format::Html => derivation.to_html(),
            Format::Json => derivation.to_json().to_string(),
        };
        self.flags.conclude(&shown, &derivation.record)
    }
}

impl Steps {
    pub(crate) fn execute(self) -> Result {
        let (variant, source, options) = self.flags.load()?;
        let trace = match Trace::new(&variant, &source, &options) {
            Ok(trace) => trace,
            Err(error) => return output::conclude(&Err(error), &source, self.flags.is_json()),
        };
        let shown = match self.flags.format() {
            Format::Text => trace.to_string(),
            Format::Latex => trace.to_latex(),
            Format::Html => trace.to_html(),
            Format::Json => trace.to_json().to_string(),
        };
        self.flags.conclude(&shown, &trace.record)
    }
}

impl Flags {
    fn format(&self) -> Format {
        if self.json { Format::Json } else { self.format }
    }

    fn is_json(&self) -> bool {
        self.format() == Format::Json
    }

    fn load(&self) -> Result<(Variant, Source, Options)> {
        let limits = self.limits.limits();
        let (variant, source) = self.input.load(&self.variant, &limits, self.is_json())?;
        Ok((variant, source, Options::default().with_limits(limits).with_shown(self.show)))
    }

    fn conclude(&self, shown: &str, record: &Record) -> Result {
        say(shown)?;
        if let (Err(error), false) = (&record.outcome, self.is_json()) {
            output::report(error, record.source.name(), record.source.text());
        }
        Ok(Status::of(&record.outcome))
    }
}
