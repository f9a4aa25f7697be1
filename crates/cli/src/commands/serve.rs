use std::io::{self, BufRead, Read};

use crate::input::VariantFlags;
use crate::limits::LimitFlags;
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
    pub(crate) fn execute(self) -> Result {
        let (variant, limits) = (self.variant.required()?.variant()?, self.limits.limits());
        let (mut input, mut line) = (io::stdin().lock(), Vec::new());
        // A line is read only as far as it takes to see that it is too long.
        let longest = (limits.source as u64).saturating_add(1);
        while input.by_ref().take(longest).read_until(b'\n', &mut line)? > 0 {
            if line.len() > limits.source && !line.ends_with(b"\n") {
                input.skip_until(b'\n')?;
            }
            let outcome = variant.run(&String::from_utf8_lossy(&line), &limits);
            if !say(outcome.unwrap_or_else(|error| format!("error: {}", error.kind())))? {
                break;
            }
            line.clear();
        }
        Ok(Status::Success)
    }
}
