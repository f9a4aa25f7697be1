use clap::ValueEnum;
use plkit::check::{Case, Generator, test_limits};
use plkit::{ErrorKind, Registration, Registry};

use crate::commands::adapter::template;
use crate::input::VariantFlags;
use crate::output::{Failure, Result, Status, say};

/// Write test cases: random programs, or a fixed suite, with their results
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  plkit gen --lang xfiber --count 1000 --seed 7 > cases.jsonl
  plkit gen --lang xfiber --suite --format scala")]
pub(crate) struct Args {
    #[command(flatten)]
    variant: VariantFlags,
    /// Write the suite: at most 400 short, named programs that try every rule
    #[arg(long, conflicts_with_all = ["count", "seed", "size"])]
    suite: bool,
    /// How many cases to write
    #[arg(long, value_name = "N", default_value_t = 100)]
    count: usize,
    /// Chooses the programs
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    #[command(flatten)]
    size: SizeFlag,
    /// The same as --format json
    #[arg(long, conflicts_with = "format")]
    json: bool,
    /// What to print
    #[arg(long, ignore_case = true)]
    format: Option<Format>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    /// A case file
    Text,
    /// A case file as well
    Json,
    /// Lines for the course's Spec.scala
    Scala,
}

#[derive(clap::Args)]
pub(crate) struct SizeFlag {
    /// About how many nodes the largest programs have
    #[arg(long, value_name = "N", default_value_t = Generator::SIZE as u16)]
    #[arg(value_parser = clap::value_parser!(u16).range(1..=10_000))]
    size: u16,
}

impl SizeFlag {
    pub(crate) fn nodes(&self) -> usize {
        self.size.into()
    }

    pub(crate) fn generator(&self, language: &Registration) -> Result<Generator> {
        let missing =
            || Failure::usage(format!("{} has no generator of programs", language.name()));
        Ok(language.generator().ok_or_else(missing)?.with_size(self.nodes()))
    }
}

impl Args {
    pub(crate) fn execute(self, registry: &Registry) -> Result {
        let ((language, variant), limits) = (self.variant.required(registry)?, test_limits());
        let (generator, name) =
            (self.size.generator(language)?, self.variant.name_or(language.name()));
        let examination = registry.examination(&name)?;
        let template =
            (self.format == Some(Format::Scala)).then(|| template(registry, &name)).transpose()?;

        let ends = |source: &String| {
            !variant.run(source, &limits).is_err_and(|it| it.kind() == ErrorKind::LimitExceeded)
        };
        let names = (1..=self.count).map(|number| format!("seed-{}-case-{number}", self.seed));
        let programs: Box<dyn Iterator<Item = (String, String)>> = if self.suite {
            Box::new(examination.suite().iter().map(|it| (it.name.clone(), it.source.clone())))
        } else {
            Box::new(names.zip(generator.programs(self.seed).filter(ends)))
        };
        for (name, source) in programs {
            let line = match &template {
                Some(template) => template.test(&name, &source, &examination.expected(&source)),
                None if self.suite => examination.case(&name, &source).to_string(),
                None => Case::new(&name, variant.name(), &source, &variant.run(&source, &limits))
                    .to_string(),
            };
            if !say(line)? {
                break;
            }
        }
        Ok(Status::Success)
    }
}
