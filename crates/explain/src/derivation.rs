use std::{error::Error, fmt};

use plkit_diagnostics::{Diagnostic, Span};
use plkit_semantics::{Notation, Observer, Semantics, Text, Variant};
use plkit_syntax::Source;

use crate::{Options, Record};

/// The big-step derivation of a run, or as much of it as there was when the run failed.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Derivation {
    /// The judgment about the whole program.
    pub root: Judgment,
    /// The outcome, the legend, and what is left out.
    pub record: Record,
}

/// A node of a [`Derivation`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Judgment {
    /// The name of the rule.
    pub rule: &'static str,
    /// What stands before the `⇒`.
    pub goal: String,
    /// What stands after it, unless the run failed here or in a premise.
    pub result: Option<String>,
    /// The value as it would print, shortened.
    pub value: Option<String>,
    /// Where the expression was written.
    pub span: Span,
    /// The premises, in the order of their evaluation.
    pub premises: Vec<Judgment>,
    /// The number of judgments that are left out after those premises.
    pub omitted: u64,
    /// The error, on the innermost judgment shown that the run failed in.
    pub error: Option<Diagnostic>,
}

/// Why there is no [`Derivation`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum DeriveError {
    /// The program did not get as far as running.
    Unread(Diagnostic),
    /// The variant of this name has no big-step rules. It has a [`Trace`](crate::Trace) instead.
    SmallStep(String),
}

impl Derivation {
    /// Runs `source` under `variant`, and records the derivation.
    pub fn new(variant: &Variant, source: &Source, options: &Options) -> Result<Self, DeriveError> {
        let small_step = || DeriveError::SmallStep(variant.name().into());
        if variant.semantics() != Semantics::BigStep {
            return Err(small_step());
        }
        let (room, deepest) = (options.shown.max(1), (options.shown / 6).clamp(50, 400));
        let mut recorder = Recorder { room, deepest, ..Recorder::default() };
        let outcome = options.run(variant, source, &mut recorder);
        if let Some(innermost) = recorder.open.last_mut() {
            innermost.error = outcome.clone().err();
        }
        while !recorder.open.is_empty() {
            recorder.close();
        }
        let Some(root) = recorder.root else {
            return Err(outcome.map_or_else(DeriveError::Unread, |_| small_step()));
        };
        let record =
            Record::new((variant, source, options), outcome, recorder.notation, recorder.omitted);
        Ok(Self { root, record })
    }
}

impl Judgment {
    /// The whole judgment, with `?` for a result that was never reached.
    pub fn text(&self) -> String {
        format!("{} ⇒ {}", self.goal, self.result.as_deref().unwrap_or("?"))
    }

    /// What takes the place of the premises that are left out.
    pub(crate) fn ellipsis(&self) -> Option<String> {
        (self.omitted > 0).then(|| format!("… {} more", self.omitted))
    }
}

#[derive(Default)]
struct Recorder {
    notation: Notation,
    /// The unfinished judgments that are shown, outermost first.
    open: Vec<Judgment>,
    /// The unfinished ones inside those, which are not.
    hidden: u64,
    root: Option<Judgment>,
    omitted: u64,
    room: usize,
    deepest: usize,
}

impl Recorder {
    fn close(&mut self) {
        let finished = self.open.pop();
        match self.open.last_mut() {
            Some(parent) => parent.premises.extend(finished),
            None => self.root = finished,
        }
    }

    fn current(&mut self) -> Option<&mut Judgment> {
        self.open.last_mut().filter(|_| self.hidden == 0)
    }
}

impl Observer for Recorder {
    fn enter(&mut self, rule: &'static str, span: Span, goal: Text<'_>) {
        let is_full = self.hidden > 0 || self.room == 0 || self.open.len() >= self.deepest;
        if is_full && let Some(parent) = self.open.last_mut() {
            parent.omitted += 1;
            self.omitted += 1;
            self.hidden += 1;
            return;
        }
        self.room = self.room.saturating_sub(1);
        let (goal, premises) = (goal(&mut self.notation), Vec::new());
        self.open.push(Judgment {
            rule,
            goal,
            result: None,
            value: None,
            span,
            premises,
            omitted: 0,
            error: None,
        });
    }

    fn refine(&mut self, rule: &'static str) {
        if let Some(judgment) = self.current() {
            judgment.rule = rule;
        }
    }

    fn leave(&mut self, value: &dyn fmt::Display, result: Text<'_>) {
        if self.hidden > 0 {
            self.hidden -= 1;
            return;
        }
        let result = result(&mut self.notation);
        if let Some(judgment) = self.current() {
            (judgment.result, judgment.value) = (Some(result), Some(Notation::value(value)));
        }
        self.close();
    }
}

impl fmt::Display for DeriveError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unread(error) => error.fmt(f),
            Self::SmallStep(name) => {
                write!(f, "{name} has no big-step rules: use `trace` to see its steps")
            }
        }
    }
}

impl Error for DeriveError {}
