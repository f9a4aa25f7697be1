use plkit::Registry;

use crate::destination::Destination;
use crate::job::Job;
use crate::output::{self, Result};

/// Translate a program into another language
#[derive(clap::Args)]
#[command(after_help = "\
If the program gives an integer, its translation gives the same one. A form that the other language
cannot express is reported as a syntax error.

Examples:
  plkit translate --lang fvae --to lazyrec -e 'val x = 2; x * x'
  plkit translate --to fiber program.xfiber --output program.fiber")]
pub(crate) struct Args {
    #[arg(long, value_name = "LANG")]
    to: String,
    #[command(flatten)]
    job: Job,
    #[command(flatten)]
    destination: Destination,
}

impl Args {
    pub(crate) fn execute(self, registry: &Registry) -> Result {
        self.destination.refuse_to_replace(self.job.file())?;
        registry.language(&self.to)?;
        let (variant, source, limits) = self.job.load(registry)?;
        let translated = registry.translate(variant.name(), &self.to, source.text(), &limits)?;
        output::conclude(&translated, &source, self.job.is_json(), &self.destination)
    }
}
