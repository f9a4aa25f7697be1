use plkit::Registry;

use crate::input::VariantFlags;
use crate::limits::LimitFlags;
use crate::lines::Lines;
use crate::output::{Result, Status, say};

/// Answer the line protocol of `check`: a program on each line in, a result on each line out
#[derive(clap::Args)]
#[command(after_help = "\
Example:
  plkit check --lang fiber -- plkit serve --lang fiber:dynamic")]
pub(crate) struct Args {
    #[command(flatten)]
    variant: VariantFlags,
    #[command(flatten)]
    limits: LimitFlags,
}

impl Args {
    pub(crate) fn execute(self, registry: &Registry) -> Result {
        let (_, variant) = self.variant.required(registry)?;
        let limits = self.limits.limits();
        for line in Lines::new(&limits) {
            let outcome = variant.run(&line?, &limits);
            if !say(outcome.unwrap_or_else(|error| format!("error: {}", error.kind_name())))? {
                break;
            }
        }
        Ok(Status::Success)
    }
}
