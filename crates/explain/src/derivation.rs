mod recorder;

use std::{error::Error, fmt};

use plkit_diagnostics::{Diagnostic, Limit, Span};
use plkit_semantics::{Formula, Semantics, Variant};
use plkit_syntax::Source;

use self::recorder::Recorder;
use crate::layout::{Layout, Legend, Widths};
use crate::line::{Line, Token};
use crate::record::Depiction;
use crate::{Key, Options, Record, text};

/// What stands between the goal and the result of a judgment, unless the evaluator says otherwise.
pub(crate) const EVALUATES_TO: &str = " ⇒ ";

/// The big-step derivation of a run, or as much of it as there was when the run failed.
///
/// ```
/// use plkit_explain::{Derivation, Options};
/// use plkit_syntax::Source;
///
/// let fvae = plkit_semantics::Variant::new(plkit_fvae::Fvae::new());
/// let options = Options::default().with_shown(2);
/// let derivation = Derivation::new(&fvae, &Source::new("sum", "1 + 2"), &options)?;
/// assert_eq!(derivation.root.rule, "Add");
/// assert_eq!(derivation.record.omitted, 1);
/// # Ok::<(), plkit_explain::DeriveError>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Derivation {
    /// The judgment about the whole program. If the run has several judgments that are premises of no
    /// other, they are the premises of a root with the rule `Program`.
    pub root: Judgment,
    /// The outcome, the legend, and what is left out.
    pub record: Record,
    /// What goes into each of its blanks, from number 1 on. A [subtree](Self::with_hidden_subtrees) has a
    /// line for each judgment.
    pub answers: Vec<String>,
    /// The short names that only those answers have.
    pub(crate) answer_legend: Vec<(String, String)>,
    pub(crate) key: Key,
}

/// A node of a [`Derivation`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Judgment {
    /// The name of the rule.
    pub rule: &'static str,
    /// What stands before the `⇒`, or before the `:` of a typing judgment.
    pub goal: String,
    /// What stands after it, unless the run failed here or in a premise. It is empty for a judgment that
    /// has no result, such as `τ <: τ′`.
    pub result: Option<String>,
    /// The value as it would print, shortened.
    pub value: Option<String>,
    /// Where the expression was written.
    pub span: Span,
    /// The premises, in the order of their evaluation.
    pub premises: Vec<Judgment>,
    /// The side conditions, such as `x ∈ Domain(σ₁)`.
    pub conditions: Vec<String>,
    /// The number of judgments that are left out after those premises.
    pub omitted: u64,
    /// The error, on the innermost judgment shown that the run failed in.
    pub error: Option<Diagnostic>,
    /// Its place in the run, from 1 on.
    pub(crate) place: u64,
    /// What stands between the goal and the result. It is empty if the judgment has no result.
    pub(crate) relation: &'static str,
    /// The goal, and the result if there is one.
    pub(crate) sides: Vec<Side>,
    side_conditions: Vec<Formula>,
    /// If this node is only a blank: the number of that, and the subtree that it hides.
    pub(crate) hidden: Option<(usize, Box<Judgment>)>,
}

#[derive(Clone, Debug)]
pub(crate) struct Side {
    pub(crate) depiction: Depiction,
    /// The number of the blank that hides it.
    pub(crate) blank: Option<usize>,
}

/// A derivation that has been laid out.
pub(crate) struct Sheet<'d> {
    pub(crate) root: Step<'d>,
    pub(crate) legend: Legend,
    pub(crate) answers: Vec<Answer<'d>>,
    /// The names that only the answers have.
    pub(crate) answer_legend: Legend,
}

/// What goes into a blank.
pub(crate) enum Answer<'d> {
    /// A goal or a result.
    Part(Line),
    Subtree(Step<'d>),
}

pub(crate) struct Step<'d> {
    pub(crate) judgment: &'d Judgment,
    pub(crate) sides: Vec<Line>,
    pub(crate) premises: Vec<Step<'d>>,
    pub(crate) conditions: Vec<Line>,
    pub(crate) is_in_cycle: bool,
}

/// Why there is no [`Derivation`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum DeriveError {
    /// The program did not get as far as running.
    Unread(Diagnostic),
    /// The variant of this name has no big-step rules. It has a [`Trace`](crate::Trace) instead.
    SmallStep(String),
    /// The variant of this name has no typing rules.
    Untyped(String),
}

impl Derivation {
    /// Runs `source` under `variant`, and records the derivation.
    ///
    /// # Errors
    ///
    /// Fails if there is no derivation to show, as for a syntax error or a small-step language.
    /// A run-time error is no failure: the derivation then ends where the error arose.
    pub fn new(variant: &Variant, source: &Source, options: &Options) -> Result<Self, DeriveError> {
        let small_step = || DeriveError::SmallStep(variant.name().into());
        if variant.semantics() != Semantics::BigStep {
            return Err(small_step());
        }
        let mut recorder = Recorder::new(options.shown);
        let outcome = options.run(variant, source, &mut recorder);
        if let Some(innermost) = recorder.open.last_mut() {
            innermost.error = outcome.clone().err();
        }
        while !recorder.open.is_empty() {
            recorder.close();
        }
        let root = recorder.root(&outcome);
        let Recorder { notation, cycles, omitted, .. } = recorder;
        let Some(root) = root else {
            return Err(outcome.map_or_else(DeriveError::Unread, |_| small_step()));
        };
        let cycle = cycles.found.map(|(cycle, _)| cycle);
        let record = Record::new((variant, source, options), outcome, notation, omitted, cycle);
        let key = Key::default();
        Ok(Self { root, record, answers: Vec::new(), answer_legend: Vec::new(), key }.with_texts())
    }

    /// Checks the types of `source` under `variant`, and records the typing derivation. The program
    /// does not run.
    ///
    /// # Errors
    ///
    /// Fails for a syntax error, or if the language has no types. A type error is no failure: the
    /// derivation then ends where the error arose.
    pub fn of_types(
        variant: &Variant,
        source: &Source,
        options: &Options,
    ) -> Result<Self, DeriveError> {
        let typing = variant.typing().ok_or_else(|| DeriveError::Untyped(variant.name().into()))?;
        Self::new(&typing, source, options).map_err(|error| match error {
            // Its checker is not written as rules.
            DeriveError::SmallStep(name) => DeriveError::Untyped(name),
            other => other,
        })
    }

    pub(crate) fn lay_out(&self, widths: Widths) -> Sheet<'_> {
        let mut layout = Layout::new(&self.record, widths);
        let mut answers = Vec::new();
        let root = self.step(&self.root, &mut layout, &mut answers);
        answers.sort_by_key(|(number, _)| *number);
        let mut answers = Vec::from_iter(answers.into_iter().map(|(_, line)| Answer::Part(line)));
        // The legend of the question must not give the hidden subtrees away.
        let legend = layout.take_legend();
        for subtree in self.root.hidden_subtrees() {
            answers.push(Answer::Subtree(self.step(subtree, &mut layout, &mut Vec::new())));
        }
        Sheet { root, legend, answers, answer_legend: layout.take_legend() }
    }

    /// Names are numbered in the order of evaluation: the goal, the premises, and then the result.
    fn step<'d>(
        &self,
        judgment: &'d Judgment,
        layout: &mut Layout,
        answers: &mut Vec<(usize, Line)>,
    ) -> Step<'d> {
        let fields = [Some(&judgment.goal), judgment.result.as_ref()];
        let side = |index: usize, layout: &mut Layout, answers: &mut Vec<_>| {
            let Some(Side { depiction, blank }) = judgment.sides.get(index) else {
                return fields[index].map(Line::of);
            };
            if let Some((number, _)) = judgment.hidden {
                return Some(layout.wide_blank(number));
            }
            let line = layout.line(&depiction.of(fields[index]?));
            let Some(number) = *blank else { return Some(line) };
            let blank = layout.blank(number, &line);
            answers.push((number, line));
            Some(blank)
        };
        let goal = side(0, layout, answers);
        let premises =
            judgment.premises.iter().map(|premise| self.step(premise, layout, answers)).collect();
        let conditions =
            judgment.side_conditions.iter().map(|condition| layout.line(condition)).collect();
        let sides = goal.into_iter().chain(side(1, layout, answers)).collect();
        Step {
            judgment,
            sides,
            premises,
            conditions,
            is_in_cycle: self.record.is_in_cycle(judgment.place),
        }
    }

    /// Fills the string fields with the layout for a terminal.
    pub(crate) fn with_texts(self) -> Self {
        fn fill(judgment: &mut Judgment, step: &Step) {
            for (side, line) in judgment.sides.iter_mut().zip(&step.sides) {
                side.depiction.text = line.to_string();
            }
            let mut texts = step.sides.iter().map(Line::to_string);
            judgment.goal = texts.next().unwrap_or_default();
            judgment.result = texts.next();
            if judgment.hidden.is_some() {
                judgment.value = Some(judgment.goal.clone());
            }
            judgment.conditions = step.conditions.iter().map(Line::to_string).collect();
            judgment
                .premises
                .iter_mut()
                .zip(&step.premises)
                .for_each(|(premise, step)| fill(premise, step));
        }
        let mut root = self.root.clone();
        let sheet = self.lay_out(Widths::TEXT);
        fill(&mut root, &sheet.root);
        let answer_text = |answer: &Answer| match answer {
            Answer::Part(line) => line.to_string(),
            Answer::Subtree(step) => {
                let mut subtree = step.judgment.clone();
                fill(&mut subtree, step);
                text::subtree(&subtree, &self.record)
            }
        };
        let answers = sheet.answers.iter().map(answer_text).collect();
        let Sheet { legend, answer_legend, .. } = sheet;
        let mut record = self.record;
        record.set_legend(&legend);
        Self { root, record, answers, answer_legend: answer_legend.texts(), key: self.key }
    }
}

impl Step<'_> {
    /// The whole judgment, with `?` for a result that was never reached.
    pub(crate) fn line(&self) -> Line {
        let goal = &self.sides[0];
        let unknown = Line(vec![Token::Symbol("?")]);
        match self.judgment.relation {
            "" => goal.clone(),
            relation => goal.joined(relation, self.sides.get(1).unwrap_or(&unknown)),
        }
    }
}

impl Judgment {
    /// The whole judgment, with `?` for a result that was never reached.
    pub fn text(&self) -> String {
        match self.relation {
            "" => self.goal.clone(),
            relation => format!("{}{relation}{}", self.goal, self.result.as_deref().unwrap_or("?")),
        }
    }

    /// A node that is only the blank with this `number`, in the place of `subtree`.
    pub(crate) fn hiding(subtree: Self, number: usize) -> Self {
        // Its place is that of no judgment, so that it is never marked as the end of a cycle.
        let blank = Self::started("", subtree.span, u64::MAX, Formula::row([]));
        Self { relation: "", hidden: Some((number, subtree.into())), ..blank }
    }

    /// The subtrees that are hidden in this one, in reading order.
    fn hidden_subtrees(&self) -> Vec<&Self> {
        match &self.hidden {
            Some((_, subtree)) => vec![subtree],
            None => self.premises.iter().flat_map(Self::hidden_subtrees).collect(),
        }
    }

    /// What stands in the place of the premise that the run failed in.
    pub(crate) fn failure(&self) -> Option<&'static str> {
        let error = self.error.as_ref()?;
        Some(if error.limit() == Some(Limit::Endless) { "never ends" } else { error.kind_name() })
    }

    /// What takes the place of the premises that are left out.
    pub(crate) fn ellipsis(&self) -> Option<String> {
        (self.omitted > 0).then(|| format!("… {} more", self.omitted))
    }
}

impl fmt::Display for DeriveError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unread(error) => error.fmt(f),
            Self::Untyped(name) => {
                write!(f, "{name} has no typing rules, and so no typing derivation")
            }
            Self::SmallStep(name) => {
                write!(f, "{name} has no big-step rules: use `trace` to see its steps")
            }
        }
    }
}

impl Error for DeriveError {}
