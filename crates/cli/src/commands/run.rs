use std::mem::ManuallyDrop;

use plkit::{Registry, semantics::ParseCache};

use crate::destination::Destination;
use crate::job::Job;
use crate::output::{self, Result};

/// Evaluate a program and print its value
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  plkit run program.fiber
  plkit run --lang bfae -e 'val b = Box(1); b.set(2); b.get'
  plkit run --scoping dynamic --max-steps 1000 --json program.fvae")]
pub(crate) struct Args {
    #[command(flatten)]
    job: Job,
}

impl Args {
    pub(crate) fn execute(self, registry: &Registry) -> Result {
        let (variant, source, limits) = self.job.load(registry)?;
        // The process is about to end, which frees a large tree much sooner.
        let text = ManuallyDrop::new(ParseCache::new(source.text()));
        let outcome = variant.run_cached(&text, &limits, None);
        output::conclude(&outcome, &source, self.job.is_json(), &Destination::default())
    }
}
