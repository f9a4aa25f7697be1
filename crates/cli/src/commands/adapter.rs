use clap::ValueEnum;
use plkit::{Registry, Template};

use crate::destination::Destination;
use crate::input::VariantFlags;
use crate::output::{Failure, Result, Status};

const PYTHON: &str = include_str!("adapter/plkit_adapter.py");

/// Print a file that connects your interpreter to `check` and `test`
#[derive(clap::Args)]
#[command(after_help = "\
The header of the file says where it goes, and what to run then.

Examples:
  plkit adapter scala --lang xfiber --output core/src/test/scala/cs320/PlkitAdapter.scala
  plkit adapter python --lang lazyrec --output plkit_adapter.py")]
pub(crate) struct Args {
    /// What your interpreter is written in
    #[arg(ignore_case = true)]
    host: Host,
    #[command(flatten)]
    variant: VariantFlags,
    #[command(flatten)]
    destination: Destination,
}

#[derive(Clone, Copy, ValueEnum)]
enum Host {
    /// In the template of the language's course
    Scala,
    /// As a module with a function `run`
    Python,
}

impl Args {
    pub(crate) fn execute(self, command: &str, registry: &Registry) -> Result {
        let (_, variant) = self.variant.required(registry)?;
        let file = match self.host {
            Host::Scala => template(registry, variant.name())?.adapter(command),
            Host::Python => PYTHON.replace("$COMMAND", command).replace("$VARIANT", variant.name()),
        };
        self.destination.write(file.trim_end())?;
        Ok(Status::Success)
    }
}

/// The Scala template of the variant with this name.
pub(crate) fn template(registry: &Registry, variant: &str) -> Result<Template> {
    registry.template(variant)?.ok_or_else(|| {
        Failure::usage(format!(
            "{variant} has no course template in Scala; there is `adapter python`, and `check --help` \
             has the line protocol"
        ))
    })
}
