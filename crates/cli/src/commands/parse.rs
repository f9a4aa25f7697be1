use plkit::semantics::View;

use crate::input::{Input, VariantFlags};
use crate::limits::LimitFlags;
use crate::output::{self, Format, Result};

/// Read a program and print it back
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  plkit parse --tree --lang fvae -e '1 + 2 * 3'
  plkit parse --core program.xfiber")]
pub(crate) struct Args {
    #[command(flatten)]
    input: Input,
    /// Desugar it first
    #[arg(long)]
    core: bool,
    /// Print an outline of its tree
    #[arg(long)]
    tree: bool,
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
        let view = if self.tree { View::Outline } else { View::Text };
        let shown = if self.core {
            variant.show_core(source.text(), view, &limits)
        } else {
            variant.show(source.text(), view, &limits)
        };
        output::conclude(&shown, &source, json)
    }
}
