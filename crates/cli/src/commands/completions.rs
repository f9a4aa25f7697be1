use clap::builder::PossibleValuesParser;
use clap_complete::Shell;
use plkit::Registry;

use crate::destination::Destination;
use crate::output::{Result, Status};

/// Print a script that completes plkit's commands, flags and languages in a shell
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  source <(plkit completions bash)
  plkit completions powershell --output completions.ps1")]
pub(crate) struct Args {
    /// The shell
    #[arg(ignore_case = true)]
    shell: Shell,
    #[command(flatten)]
    destination: Destination,
}

impl Args {
    pub(crate) fn execute(self, command: clap::Command, registry: &Registry) -> Result {
        let name = command.get_name().to_owned();
        let variants = registry.variant_names();
        let offer_variants = |argument: clap::Arg| match argument.get_id().as_str() {
            "lang" | "variants" | "left" | "right" => {
                argument.value_parser(PossibleValuesParser::new(&variants))
            }
            _ => argument,
        };
        let mut command = command.mut_subcommands(|subcommand| subcommand.mut_args(offer_variants));
        // clap_complete panics if it cannot write, so it does not get standard output itself.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut command, name, &mut script);
        self.destination.write(String::from_utf8_lossy(&script).trim_end())?;
        Ok(Status::Success)
    }
}
