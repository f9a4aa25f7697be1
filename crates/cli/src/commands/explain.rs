//! `derive` and `trace`.

use plkit::explain::{Derivation, DeriveError, Options, Trace};
use plkit::{Diagnostic, Registry, Source, Variant};

use crate::destination::Destination;
use crate::document::{Document, Format, FormatFlags};
use crate::exercise::ExerciseFlags;
use crate::input::{Input, VariantFlags};
use crate::limits::LimitFlags;
use crate::output::{self, Failure, Result, Status};

/// Show the big-step derivation of a program in a language that has big-step rules
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  plkit derive --lang fvae -e 'val x = 1; x + 2'
  plkit derive --types --lang trfae -e '(x: Number) => x < 1'
  plkit derive program.bfae --output derivation.html
  plkit derive --fragment --hide 2 --key omit program.bfae --output question.tex")]
pub(crate) struct Derive {
    #[command(flatten)]
    flags: Flags,
    /// Show the typing derivation, in a language that has types
    #[arg(long)]
    types: bool,
}

/// Show the steps of a run: machine states, reductions, or the order of evaluation
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  plkit trace --lang xfiber -e '1 + 2'
  plkit trace program.lazyrec --output trace.tex
  plkit trace --hide-at 3,5-6 --lang kfae -e 'vcc k; k(1)'")]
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
    #[command(flatten)]
    format: FormatFlags,
    /// Print LaTeX for one beamer frame, scaled so that the legend fits on it too
    #[arg(long, conflicts_with_all = ["format", "json", "width"])]
    slide: bool,
    #[command(flatten)]
    exercise: ExerciseFlags,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    limits: LimitFlags,
}

/// A derivation or a trace, or else the error of a program that did not get as far as running.
type Recorded<D> = std::result::Result<D, Diagnostic>;

impl Derive {
    pub(crate) fn execute(self, registry: &Registry) -> Result {
        self.flags.show(registry, |variant, source, options| {
            let derive = if self.types { Derivation::of_types } else { Derivation::new };
            match derive(variant, source, options) {
                Ok(derivation) => Ok(Ok(self.flags.exercise.derivation(derivation)?)),
                Err(DeriveError::Unread(error)) => Ok(Err(error)),
                Err(other) => Err(other.into()),
            }
        })
    }
}

impl Steps {
    pub(crate) fn execute(self, registry: &Registry) -> Result {
        self.flags.show(registry, |variant, source, options| {
            match Trace::new(variant, source, options) {
                Ok(trace) => Ok(Ok(self.flags.exercise.trace(trace)?)),
                Err(error) => Ok(Err(error)),
            }
        })
    }
}

impl Flags {
    fn show<D: Document>(
        &self,
        registry: &Registry,
        record: impl Fn(&Variant, &Source, &Options) -> Result<Recorded<D>>,
    ) -> Result {
        self.destination.refuse_to_replace(self.input.file())?;
        if self.slide && self.exercise.has_key_after_question() {
            let advice =
                "a slide has either the question or its key: give --key omit or --key only";
            return Err(Failure::usage(advice));
        }
        let page = &self.format.page;
        let format = if self.slide { Format::Latex } else { page.format_for(&self.destination)? };
        let latex = if self.slide { page.latex().for_slide() } else { page.latex() };
        let limits = self.limits.limits();
        let is_json = format == Format::Json;
        let (variant, source) = self.input.load(&self.variant, registry, &limits, is_json)?;
        let options = self.format.options(limits);
        let document = match record(&variant, &source, &options)? {
            Ok(document) => document,
            Err(error) => {
                return output::conclude(&Err(error), &source, is_json, &self.destination);
            }
        };
        self.destination.write(document.render(format, latex))?;
        let outcome = &document.record().outcome;
        if let Err(error) = outcome
            && !is_json
        {
            output::report(error, source.name(), source.text());
        }
        Ok(Status::of(outcome))
    }
}
