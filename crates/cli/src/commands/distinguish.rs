use plkit::Registry;

use crate::output::{Failure, Result};
use crate::search::SearchFlags;

/// Find a smallest program on which two variants differ
#[derive(clap::Args)]
#[command(after_help = "\
Only programs that both variants can read are tried.

Examples:
  plkit distinguish fvae fvae:dynamic
  plkit distinguish bfae fiber --seed 7 --json")]
pub(crate) struct Args {
    /// A variant, such as fvae
    #[arg(value_name = "A")]
    left: String,
    /// Another, such as fvae:dynamic
    #[arg(value_name = "B")]
    right: String,
    #[command(flatten)]
    search: SearchFlags,
}

impl Args {
    pub(crate) fn execute(self, registry: &Registry) -> Result {
        let (left, right) = (registry.variant(&self.left)?, registry.variant(&self.right)?);
        let report =
            registry.distinguish(&left, &right, self.search.count, self.search.seed).ok_or_else(
                || Failure::usage(format!("{} and {} share no syntax", left.name(), right.name())),
            )?;
        self.search.conclude(&report, [left.name(), right.name()])
    }
}
