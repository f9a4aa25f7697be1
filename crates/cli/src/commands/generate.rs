use clap::ValueEnum;
use plkit::check::{Case, Generator, Probe, test_limits};
use plkit::semantics::ParseCache;
use plkit::{ErrorKind, Registration, Registry, Variant};

use crate::commands::adapter::template;
use crate::destination::Destination;
use crate::input::VariantFlags;
use crate::output::{Failure, Result, Status, note};

/// A method of the JVM has at most 64 KiB of code, and all tests of a class are in one.
const MOST_SCALATEST_CASES: usize = 4_000;

/// Write test cases: random programs, all small programs or a fixed suite, with their results
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  plkit gen --lang xfiber --count 1000 --seed 7 --output cases.jsonl
  plkit gen --lang fvae --enumerate --size 5
  plkit gen --lang xfiber --suite --format scalatest --output core/src/test/scala/cs320/PlkitSpec.scala")]
pub(crate) struct Args {
    #[command(flatten)]
    variant: VariantFlags,
    /// Write the suite: at most 400 short, named programs that try every rule
    #[arg(long, conflicts_with_all = ["count", "seed", "size"])]
    suite: bool,
    /// Write every program up to --size, the smallest first, with the numbers 0 and 1
    #[arg(long, requires = "size", conflicts_with_all = ["count", "seed", "suite"])]
    enumerate: bool,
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
    #[command(flatten)]
    destination: Destination,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    /// A case file
    Text,
    /// A case file as well
    Json,
    /// Lines to paste into the course's Spec.scala
    Scala,
    /// The file PlkitSpec.scala, for the course's folder of tests
    Scalatest,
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
        let (language, variant) = self.variant.required(registry)?;
        let variant_name = self.variant.name_or(language.name());
        let examination = registry.examination(&variant_name)?;
        let generator = self.size.generator(language)?;
        let programs: Box<dyn Iterator<Item = NamedProgram>> = if self.suite {
            warn_of_unreadable_programs(examination.suite(), &variant);
            Box::new(examination.suite().iter().map(NamedProgram::of_probe))
        } else if self.enumerate {
            let sources = generator.all_programs().filter(|source| ends(&variant, source));
            let names = (1_u64..).map(|number| format!("program-{number}"));
            Box::new(names.zip(sources).map(|(name, source)| NamedProgram { name, source }))
        } else {
            Box::new(self.random_programs(generator, &variant))
        };

        match self.format {
            Some(Format::Scalatest) => {
                let programs = Vec::from_iter(programs.take(MOST_SCALATEST_CASES + 1));
                if programs.len() > MOST_SCALATEST_CASES {
                    let flag = if self.enumerate { "--size" } else { "--count" };
                    let message =
                        format!("a Scala class has room for {MOST_SCALATEST_CASES} cases");
                    return Err(Failure::usage(format!("{message}: give a smaller {flag}")));
                }
                let template = template(registry, &variant_name)?;
                let tests = programs.iter().map(|NamedProgram { name, source }| {
                    (name.as_str(), source.as_str(), examination.expected(source))
                });
                self.destination.write(template.scalatest(tests).trim_end())?;
            }
            Some(Format::Scala) => {
                let template = template(registry, &variant_name)?;
                let lines = programs.map(|NamedProgram { name, source }| {
                    let line = template.test(&name, &source, &examination.expected(&source));
                    // Scala 3 warns of a line that is indented less than the rest of its class.
                    format!("  {line}")
                });
                self.destination.write_lines(lines)?;
            }
            Some(Format::Text | Format::Json) | None => {
                let cases = programs.map(|NamedProgram { name, source }| {
                    if self.suite {
                        return examination.case(&name, &source);
                    }
                    let outcome = variant.run(&source, &test_limits());
                    Case::new(&name, variant.name(), &source, &outcome)
                });
                self.destination.write_lines(cases)?;
            }
        }
        Ok(Status::Success)
    }

    /// Random programs that end within the limits for tests.
    fn random_programs(
        &self,
        generator: Generator,
        variant: &Variant,
    ) -> impl Iterator<Item = NamedProgram> {
        let names = (1..=self.count).map(|number| format!("seed-{}-case-{number}", self.seed));
        let sources = generator.programs(self.seed).filter(|source| ends(variant, source));
        names.zip(sources).map(|(name, source)| NamedProgram { name, source })
    }
}

/// Every probe is a tree that has been printed. If one cannot be read, the language has a fault.
fn warn_of_unreadable_programs(probes: &[Probe], variant: &Variant) {
    let is_unreadable =
        |probe: &&Probe| !variant.can_read(&ParseCache::new(&probe.source), &test_limits());
    if let Some(Probe { source, .. }) = probes.iter().find(is_unreadable) {
        let name = variant.name();
        note(format!(
            "warning: the grammar of {name} cannot read what its printer wrote: {source}\n"
        ));
    }
}

/// Whether `source` ends within the limits for tests.
fn ends(variant: &Variant, source: &str) -> bool {
    let outcome = variant.run(source, &test_limits());
    !outcome.is_err_and(|error| error.kind() == ErrorKind::LimitExceeded)
}

struct NamedProgram {
    name: String,
    source: String,
}

impl NamedProgram {
    fn of_probe(probe: &Probe) -> Self {
        Self { name: probe.name.clone(), source: probe.source.clone() }
    }
}
