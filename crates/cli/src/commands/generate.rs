use plkit::check::{Case, Generator, test_limits};
use plkit::{ErrorKind, Registration, Registry};

use crate::input::VariantFlags;
use crate::output::{Failure, Format, Result, Status, say};

/// Write a case file of random programs and their results
#[derive(clap::Args)]
#[command(after_help = "\
Example:
  plkit gen --lang xfiber --count 1000 --seed 7 > cases.jsonl")]
pub(crate) struct Args {
    #[command(flatten)]
    variant: VariantFlags,
    /// How many cases to write
    #[arg(long, value_name = "N", default_value_t = 100)]
    count: usize,
    /// Chooses the programs
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    #[command(flatten)]
    size: SizeFlag,
    // A case file is JSON either way.
    #[command(flatten)]
    _format: Format,
}

#[derive(clap::Args)]
pub(crate) struct SizeFlag {
    /// About how many nodes the largest programs have
    #[arg(long, value_name = "N", default_value_t = Generator::SIZE as u16)]
    #[arg(value_parser = clap::value_parser!(u16).range(1..=10_000))]
    size: u16,
}

impl SizeFlag {
    pub(crate) fn generator(&self, language: &Registration) -> Result<Generator> {
        let missing =
            || Failure::usage(format!("{} has no generator of programs", language.name()));
        Ok(language.generator().ok_or_else(missing)?.with_size(self.size.into()))
    }
}

impl Args {
    pub(crate) fn execute(self, registry: &Registry) -> Result {
        let ((language, variant), limits) = (self.variant.required(registry)?, test_limits());
        let programs = self.size.generator(language)?.programs(self.seed);
        let ending = programs.filter_map(|source| match variant.run(&source, &limits) {
            Err(error) if error.kind() == ErrorKind::LimitExceeded => None,
            outcome => Some((source, outcome)),
        });
        for (number, (source, outcome)) in (1..=self.count).zip(ending) {
            let name = format!("seed-{}-case-{number}", self.seed);
            if !say(Case::new(&name, variant.name(), &source, &outcome))? {
                break;
            }
        }
        Ok(Status::Success)
    }
}
