use plkit::Registry;
use plkit::semantics::View;

use crate::destination::Destination;
use crate::job::Job;
use crate::output::{self, Result};

/// Read a program and print it back
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  plkit parse --tree --lang fvae -e '1 + 2 * 3'
  plkit parse --core program.xfiber")]
pub(crate) struct Args {
    /// Desugar it first
    #[arg(long)]
    core: bool,
    /// Print an outline of its tree
    #[arg(long)]
    tree: bool,
    #[command(flatten)]
    job: Job,
    #[command(flatten)]
    destination: Destination,
}

impl Args {
    pub(crate) fn execute(self, registry: &Registry) -> Result {
        self.destination.refuse_to_replace(self.job.file())?;
        let (variant, source, limits) = self.job.load(registry)?;
        let view = if self.tree { View::Outline } else { View::Text };
        let shown = if self.core {
            variant.show_core(source.text(), view, &limits)
        } else {
            variant.show(source.text(), view, &limits)
        };
        output::conclude(&shown, &source, self.job.is_json(), &self.destination)
    }
}
