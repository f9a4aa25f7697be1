use plkit::Registry;
use plkit::explain::Scopes;

use crate::destination::Destination;
use crate::document::{Format, PageFlags};
use crate::input::{Input, VariantFlags};
use crate::limits::LimitFlags;
use crate::output::{self, Result, Status};

/// Mark each name as binding, bound or free
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  plkit scope --lang fvae -e 'val x = 1; (x => x + y)(x)'
  plkit scope --json program.lazyrec
  plkit scope --format latex program.fiber --output arrows.tex")]
pub(crate) struct Args {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    variant: VariantFlags,
    #[command(flatten)]
    format: PageFlags,
    #[command(flatten)]
    limits: LimitFlags,
    #[command(flatten)]
    destination: Destination,
}

impl Args {
    pub(crate) fn execute(self, registry: &Registry) -> Result {
        self.destination.refuse_to_replace(self.input.file())?;
        let format = self.format.format_for(&self.destination)?;
        let is_json = format == Format::Json;
        let limits = self.limits.limits();
        let (variant, source) = self.input.load(&self.variant, registry, &limits, is_json)?;
        let scopes = match Scopes::new(&variant, &source, &limits) {
            Ok(scopes) => scopes,
            Err(error) => {
                return output::conclude(&Err(error), &source, is_json, &self.destination);
            }
        };
        self.destination.write(match format {
            Format::Text => scopes.to_string(),
            Format::Latex => self.format.latex().scopes(&scopes),
            Format::Html => scopes.to_html(),
            Format::Json => scopes.to_json().to_string(),
        })?;
        Ok(Status::Success)
    }
}
