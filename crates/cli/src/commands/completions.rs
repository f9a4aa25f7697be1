use clap::CommandFactory;
use clap_complete::Shell;

use crate::output::{Result, Status, say};

/// Print a script that completes plkit's commands and flags in a shell
#[derive(clap::Args)]
#[command(after_help = "\
Example:
  source <(plkit completions bash)")]
pub(crate) struct Args {
    /// The shell
    #[arg(ignore_case = true)]
    shell: Shell,
}

impl Args {
    pub(crate) fn execute(self) -> Result {
        // clap_complete panics if it cannot write, so it does not get standard output itself.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut crate::Cli::command(), "plkit", &mut script);
        say(String::from_utf8_lossy(&script).trim_end())?;
        Ok(Status::Success)
    }
}
