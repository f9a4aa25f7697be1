use std::ffi::OsString;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};
use plkit::Registry;
use plkit::check::{Differential, External, Implementation};
use signal_hook::consts::{SIGINT, SIGTERM};

use crate::commands::generate::SizeFlag;
use crate::input::VariantFlags;
use crate::limits::{cancel_on, seconds};
use crate::output::{Failure, Result, Status};
use crate::search::SearchFlags;

#[cfg(unix)]
const ENDING_SIGNALS: &[i32] = &[SIGINT, SIGTERM, signal_hook::consts::SIGHUP];
#[cfg(not(unix))]
const ENDING_SIGNALS: &[i32] = &[SIGINT, SIGTERM];

/// Test another interpreter on random programs, and shrink what it gets wrong
#[derive(clap::Args)]
#[command(after_help = "\
The command reads one program on each line. It answers each with one line: the
printed value, or `error`, or `error: KIND`. If {} is among its words, it instead
runs once for each program, with the path of a file in that place.

Examples:
  plkit check --lang xfiber -- ./my-interpreter
  plkit check --lang fvae --count 500 -- python3 fvae.py {}")]
pub(crate) struct Args {
    #[command(flatten)]
    variant: VariantFlags,
    #[command(flatten)]
    search: SearchFlags,
    #[command(flatten)]
    size: SizeFlag,
    /// How long one answer may take, start-up included
    #[arg(long, value_name = "SECONDS", value_parser = seconds, default_value = "10")]
    timeout: Duration,
    /// The interpreter and its arguments
    #[arg(last = true, required = true)]
    command: Vec<OsString>,
}

impl Args {
    pub(crate) fn execute(self, registry: &Registry) -> Result {
        let (language, mut reference) = self.variant.required(registry)?;
        let generator = self.size.generator(language)?;

        // The command has a process group of its own, so it is for us to end it on a signal.
        let cancel = cancel_on(ENDING_SIGNALS)?;

        let (program, name) = (&self.command[0], self.command[0].to_string_lossy());
        let external = External::start(program, &self.command[1..], language.name())
            .map_err(|error| Failure::usage(format!("cannot start {name}: {error}")))?;
        let mut external = external.with_timeout(self.timeout).with_cancel(cancel.clone());

        let style = ProgressStyle::with_template("{bar:40} {pos}/{len} programs")?;
        let progress = ProgressBar::new(self.search.count as u64).with_style(style);
        let mut counted = |source: &str| {
            progress.inc(1);
            reference.answer(source)
        };
        let search = Differential::new(generator).with_cancel(cancel.clone());
        let search = search.with_count(self.search.count).with_seed(self.search.seed);
        let report = search.run(&mut counted, &mut external);
        progress.finish_and_clear();

        if cancel.is_cancelled() && report.disagreement.is_none() {
            let message = format!("cancelled at program {}", report.programs);
            return Err(Failure { status: Status::Limit, message });
        }
        self.search.conclude(&report, [reference.name(), &name])
    }
}
