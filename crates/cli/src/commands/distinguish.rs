use plkit::Choice;

use crate::output::{Failure, Result};
use crate::search::SearchFlags;

/// Find a smallest program on which two variants differ
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  plkit distinguish fvae fvae:dynamic
  plkit distinguish bfae fiber --seed 7 --json")]
pub(crate) struct Args {
    /// A variant, such as fvae
    #[arg(value_name = "A")]
    left: Choice,
    /// Another, such as fvae:dynamic
    #[arg(value_name = "B")]
    right: Choice,
    #[command(flatten)]
    search: SearchFlags,
}

impl Args {
    pub(crate) fn execute(self) -> Result {
        let (left, right) = (self.left.variant()?, self.right.variant()?);
        let report = plkit::distinguish(&left, &right, self.search.count, self.search.seed)
            .ok_or_else(|| {
                Failure::usage(format!("{} and {} share no syntax", self.left, self.right))
            })?;
        self.search.conclude(&report, [left.name(), right.name()])
    }
}
