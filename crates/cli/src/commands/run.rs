use crate::input::{Input, VariantFlags};
use crate::limits::LimitFlags;
use crate::output::{self, Format, Result};

/// Evaluate a program and print its value
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  plkit run program.fiber
  plkit run --lang bfae -e 'val b = Box(1); b.set(2); b.get'
  plkit run --scoping dynamic --max-steps 1000 --json program.fvae")]
pub(crate) struct Args {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    variant: VariantFlags,
    #[command(flatten)]
    format: Format,
    #[command(flatten)]
    limits: LimitFlags,
}

impl Args {
    pub(crate) fn execute(self) -> Result {
        let (limits, json) = (self.limits.limits(), self.format.is_json());
        let (variant, source) = self.input.load(&self.variant, &limits, json)?;
        output::conclude(&variant.run(source.text(), &limits), &source, json)
    }
}
