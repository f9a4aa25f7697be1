//! What derivations and traces have in common.

use plkit_diagnostics::{ErrorKind, Limits, shorten};
use plkit_semantics::{Notation, Observer, Outcome, Variant};
use plkit_syntax::Source;

/// How much to run, and how much of it to show.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The limits of the run. If they allow any number of steps, it gets [`Options::STEPS`].
    pub limits: Limits,
    /// The most judgments or states to show. A derivation is also at most a sixth as deep as this,
    /// or 50 levels if that is more, and never over 400. The run itself goes on to its end.
    pub shown: usize,
}

/// The run that a [`Derivation`](crate::Derivation) or a [`Trace`](crate::Trace) shows.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Record {
    /// The name of the variant.
    pub variant: String,
    /// The program.
    pub source: Source,
    /// How it ended.
    pub outcome: Outcome,
    /// Each short name, such as `σ₁`, and what it stands for.
    pub legend: Vec<(String, String)>,
    /// The number of short names that the legend leaves out.
    pub undefined: usize,
    /// The number of judgments or states that are left out.
    pub omitted: u64,
}

impl Options {
    /// The steps after which an endless program is stopped.
    pub const STEPS: u64 = 2_000_000;

    /// Runs under `limits`.
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Shows up to so many judgments or states. The default is 300.
    pub fn with_shown(self, shown: usize) -> Self {
        Self { shown, ..self }
    }

    pub(crate) fn run(
        &self,
        variant: &Variant,
        source: &Source,
        observer: &mut dyn Observer,
    ) -> Outcome {
        let limits = self.limits.clone().with_steps(self.limits.steps.unwrap_or(Self::STEPS));
        variant.observe(source.text(), &limits, observer)
    }
}

impl Default for Options {
    fn default() -> Self {
        Self { limits: Limits::default(), shown: 300 }
    }
}

impl Record {
    pub(crate) fn new(
        (variant, source, options): (&Variant, &Source, &Options),
        outcome: Outcome,
        notation: Notation,
        omitted: u64,
    ) -> Self {
        let (legend, undefined) = notation.into_legend(options.shown.max(50));
        Self {
            variant: variant.name().into(),
            source: source.clone(),
            outcome,
            legend,
            undefined,
            omitted,
        }
    }

    /// What a reader must be told besides the `items` that are shown.
    pub(crate) fn remarks(&self, items: &str) -> Vec<String> {
        let mut remarks = Vec::new();
        if self.omitted > 0 {
            remarks.push(format!(
                "Left out: {} more {items} (--show raises the bound).",
                self.omitted
            ));
        }
        if self.undefined > 0 {
            remarks.push(format!("Left out of the legend: {} more names.", self.undefined));
        }
        match &self.outcome {
            Ok(value) if self.omitted > 0 => {
                remarks.push(format!("The value is {}.", shorten(value, 200)))
            }
            Ok(_) => {}
            Err(error) if error.kind() == ErrorKind::LimitExceeded => {
                remarks.push(format!("The run was stopped: {error}."));
            }
            Err(error) => remarks.push(format!("The run failed: {error}.")),
        }
        remarks
    }
}
