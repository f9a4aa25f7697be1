use plkit::Registry;
use plkit::explain::Scopes;

use crate::destination::Destination;
use crate::job::Job;
use crate::output::{self, Result, Status};

/// Mark each name as binding, bound or free
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  plkit scope --lang fvae -e 'val x = 1; (x => x + y)(x)'
  plkit scope --json program.lazyrec")]
pub(crate) struct Args {
    #[command(flatten)]
    job: Job,
    #[command(flatten)]
    destination: Destination,
}

impl Args {
    pub(crate) fn execute(self, registry: &Registry) -> Result {
        self.destination.refuse_to_replace(self.job.file())?;
        let (variant, source, limits) = self.job.load(registry)?;
        match Scopes::new(&variant, &source, &limits) {
            Ok(scopes) if self.job.is_json() => self.destination.write(scopes.to_json())?,
            Ok(scopes) => self.destination.write(scopes)?,
            Err(error) => {
                return output::conclude(
                    &Err(error),
                    &source,
                    self.job.is_json(),
                    &self.destination,
                );
            }
        }
        Ok(Status::Success)
    }
}
