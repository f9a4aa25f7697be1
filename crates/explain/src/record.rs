//! What derivations and traces have in common.

use std::collections::HashMap;
use std::sync::Arc;

use plkit_diagnostics::{ErrorKind, Limit, Limits, shorten};
use plkit_semantics::internal::ForOldEvaluators;
use plkit_semantics::{Formula, Label, Notation, Observer, Outcome, Variant};
use plkit_syntax::Source;

use crate::cycles::Cycle;
use crate::layout::Legend;

/// What marks the two ends of a cycle.
pub(crate) const CYCLE_MARK: &str = "(∗)";

/// How much to run, and how much of it to show.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The limits of the run. If they allow any number of steps, it gets [`Options::STEPS`].
    pub limits: Limits,
    /// The most judgments or states to show. A derivation is also at most a sixth as deep as this,
    /// or 50 levels if that is more, and never over 400. The run itself goes on to its end.
    pub shown: usize,
    setting_name: Option<&'static str>,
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
    pub(crate) definitions: Arc<HashMap<Label, Formula>>,
    pub(crate) most_names: usize,
    pub(crate) cycle: Option<Cycle>,
    setting_name: Option<&'static str>,
}

/// A formula, and the text that a public field got from it.
#[derive(Clone, Debug)]
pub(crate) struct Depiction {
    pub(crate) formula: Formula,
    pub(crate) text: String,
}

impl Depiction {
    pub(crate) fn new(formula: Formula) -> Self {
        Self { formula, text: String::new() }
    }

    /// The formula, unless somebody has put other text into the `field`.
    pub(crate) fn of(&self, field: &str) -> Formula {
        if field == self.text { self.formula.clone() } else { Formula::Code(field.into()) }
    }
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

    /// Names the setting by which your users can have more shown. It is mentioned if anything is left out.
    pub fn with_setting_name(self, setting_name: &'static str) -> Self {
        Self { setting_name: Some(setting_name), ..self }
    }

    pub(crate) fn run(
        &self,
        variant: &Variant,
        source: &Source,
        observer: &mut dyn Observer,
    ) -> Outcome {
        let limits = self.limits.clone().with_steps(self.limits.steps.unwrap_or(Self::STEPS));
        variant.observe(source.text(), &limits, &mut ForOldEvaluators(observer))
    }
}

impl Default for Options {
    fn default() -> Self {
        Self { limits: Limits::default(), shown: 300, setting_name: None }
    }
}

/// The names that a legend defines, if so many judgments or states are `shown`.
pub(crate) fn most_names(shown: usize) -> usize {
    shown.saturating_mul(2).saturating_add(100)
}

impl Record {
    pub(crate) fn new(
        (variant, source, options): (&Variant, &Source, &Options),
        outcome: Outcome,
        notation: Notation,
        omitted: u64,
        cycle: Option<Cycle>,
    ) -> Self {
        let most_names = most_names(options.shown);
        Self {
            variant: variant.name().into(),
            source: source.clone(),
            outcome,
            legend: Vec::new(),
            undefined: 0,
            omitted,
            definitions: notation.into_definitions(most_names).into(),
            most_names,
            cycle,
            setting_name: options.setting_name,
        }
    }

    pub(crate) fn set_legend(&mut self, legend: &Legend) {
        self.legend = legend.texts();
        self.undefined = legend.undefined;
    }

    /// Whether the judgment or state at this `place` in the run is an end of the cycle.
    pub(crate) fn is_in_cycle(&self, place: u64) -> bool {
        self.cycle.is_some_and(|cycle| place == cycle.first || place == cycle.again)
    }

    /// What a reader must be told besides the `items` that are shown, if so many names are `undefined`.
    pub(crate) fn remarks(&self, items: &str, undefined: usize) -> Vec<String> {
        let mut remarks = Vec::new();
        if self.omitted > 0 {
            let advice = self.setting_name.map(|setting| format!(" ({setting} raises the bound)"));
            let advice = advice.unwrap_or_default();
            remarks.push(format!("Left out: {} more {items}{advice}.", self.omitted));
        }
        if undefined > 0 {
            remarks.push(format!("Left out of the legend: {undefined} more names."));
        }
        match &self.outcome {
            Ok(value) if self.omitted > 0 => {
                remarks.push(format!("The result is {}.", shorten(value, 200)))
            }
            Ok(_) => {}
            Err(error) if error.limit() == Some(Limit::Endless) => {
                let ends = match self.cycle {
                    Some(Cycle { first, again }) if self.omitted > 0 => {
                        format!("Number {again} is number {first} again")
                    }
                    _ => format!("The two that are marked {CYCLE_MARK} are the same"),
                };
                remarks.push(format!("It has no result: {}. {ends}.", error.detail()));
            }
            Err(error) if error.kind() == ErrorKind::LimitExceeded => {
                remarks.push(format!("The run was stopped: {error}."));
            }
            Err(error) if error.kind() == ErrorKind::Type => {
                remarks.push(format!("The program has no type: {}.", error.detail()));
            }
            Err(error) => remarks.push(format!("The run failed: {error}.")),
        }
        remarks
    }
}
