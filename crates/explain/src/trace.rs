mod recorder;

use plkit_diagnostics::{Limits, Result, Span};
use plkit_semantics::internal::ForOldEvaluators;
use plkit_semantics::{ParseCache, Semantics, Variant};
use plkit_syntax::Source;

use self::recorder::Recorder;
use crate::cycles::Cycles;
use crate::layout::{Layout, Widths};
use crate::line::{BARS, Line};
use crate::machine::stacks;
use crate::record::Depiction;
use crate::{Key, Options, Record};

/// The states of a cycle that are shown.
const CYCLE_STATES: usize = 24;

/// The states of a run, in order. For a big-step language they are the starts and the ends of its
/// judgments.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Trace {
    /// The first states, or all of them.
    pub states: Vec<State>,
    /// The outcome, the legend, and what is left out.
    pub record: Record,
    /// The states that are [hidden](Self::with_hidden_states), from blank number 1 on.
    pub answers: Vec<String>,
    /// The short names that only those answers have.
    pub(crate) answer_legend: Vec<(String, String)>,
    pub(crate) key: Key,
    pub(crate) semantics: Semantics,
}

/// One line of a [`Trace`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct State {
    /// The rule that led here.
    pub rule: &'static str,
    /// The state.
    pub text: String,
    /// The part of it that the next step reduces, in a language that marks that.
    pub redex: Option<String>,
    /// The expression that is being worked on.
    pub span: Span,
    /// The number of judgments around this one, which is 0 in a small-step language.
    pub depth: usize,
    /// Its place in the run, from 1 on. The end of a judgment has that of its start.
    pub(crate) place: u64,
    pub(crate) is_body_of_call: bool,
    /// The number of the blank that hides it.
    pub(crate) blank: Option<usize>,
    pub(crate) depiction: Depiction,
    /// The layout that `text` is from.
    line: Line,
}

impl Trace {
    /// Runs `source` under `variant`, and records its states.
    ///
    /// ```
    /// use plkit_explain::{Options, Trace};
    /// use plkit_syntax::Source;
    ///
    /// let fvae = plkit_semantics::Variant::new(plkit_fvae::Fvae::new());
    /// let trace = Trace::new(&fvae, &Source::new("sum", "1 + 2"), &Options::default())?;
    /// assert_eq!(trace.states[1].text, "∅ ⊢ 1 ⇒ 1");
    /// # Ok::<(), plkit_diagnostics::Diagnostic>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Fails only if the program does not get as far as running, as with a syntax error. A run-time
    /// error is in the `outcome` of the trace's record.
    pub fn new(variant: &Variant, source: &Source, options: &Options) -> Result<Self> {
        Self::starting_at(0, variant, source, options)
    }

    /// One round of the cycle that the run of `text` falls into, if it does so within `limits`. The
    /// outcome then says that the program never ends.
    pub fn of_cycle(variant: &Variant, text: &ParseCache<'_>, limits: &Limits) -> Option<Self> {
        let mut cycles = Cycles::default();
        variant.run_cached(text, limits, Some(&mut ForOldEvaluators(&mut cycles))).err()?;
        let (cycle, _) = cycles.found?;
        let options = Options::default().with_limits(limits.clone()).with_shown(CYCLE_STATES);
        Self::starting_at(cycle.first, variant, &Source::new("", text.source()), &options).ok()
    }

    fn starting_at(
        place: u64,
        variant: &Variant,
        source: &Source,
        options: &Options,
    ) -> Result<Self> {
        let mut recorder = Recorder::new(place, options.shown.max(1));
        let outcome = match options.run(variant, source, &mut recorder) {
            Err(error) if recorder.states.is_empty() => return Err(error),
            outcome => outcome,
        };
        let Recorder { notation, cycles, states, omitted, .. } = recorder;
        let cycle = cycles.found.map(|(cycle, _)| cycle);
        let record = Record::new((variant, source, options), outcome, notation, omitted, cycle);
        let trace = Self {
            states,
            record,
            answers: Vec::new(),
            answer_legend: Vec::new(),
            key: Key::default(),
            semantics: variant.semantics(),
        };
        Ok(trace.with_texts())
    }

    /// Fills the string fields with the layout for a terminal.
    pub(crate) fn with_texts(mut self) -> Self {
        let mut layout = Layout::new(&self.record, Widths::TEXT.for_trace(&self));
        let lines = self.lines(&mut layout);
        self.record.set_legend(&layout.take_legend());
        self.answers = self.answer_lines(&mut layout).iter().map(Line::to_string).collect();
        self.answer_legend = layout.take_legend().texts();
        for (state, line) in self.states.iter_mut().zip(lines) {
            state.text = line.to_string();
            state.depiction.text = line.to_string();
            state.redex = line.redex();
            state.line = line;
        }
        self
    }

    /// A line for each state. A hidden one is a blank, or in a machine a blank for each stack.
    pub(crate) fn lines(&self, layout: &mut Layout) -> Vec<Line> {
        let line = |state: &State| match state.blank {
            None => layout.line(&state.depiction.of(&state.text)),
            Some(number) if self.is_machine() => {
                let [tasks, values] = layout.blanks_for_stacks(number);
                tasks.joined(BARS, &values)
            }
            Some(number) => layout.wide_blank(number),
        };
        self.states.iter().map(line).collect()
    }

    /// A line for each hidden state.
    pub(crate) fn answer_lines(&self, layout: &mut Layout) -> Vec<Line> {
        let hidden = self.states.iter().filter(|state| state.blank.is_some());
        hidden.map(|state| layout.line(&state.depiction.formula)).collect()
    }

    /// Whether its states have two stacks.
    pub(crate) fn is_machine(&self) -> bool {
        self.states.first().is_some_and(|state| stacks(&state.depiction.formula).is_some())
    }

    /// Whether `→` leads the state at `index`.
    pub(crate) fn has_arrow(&self, index: usize) -> bool {
        index > 0 && self.semantics != Semantics::BigStep
    }
}

impl Widths {
    /// A machine's state has several expressions side by side, and a term has a line to itself.
    pub(crate) fn for_trace(self, trace: &Trace) -> Self {
        self.for_states(trace.semantics, trace.is_machine())
    }

    pub(crate) fn for_states(self, semantics: Semantics, is_machine: bool) -> Self {
        match semantics {
            Semantics::BigStep => self,
            _ if is_machine => Self { expression: self.tasks * 3 / 5, ..self },
            _ => Self { expression: self.tasks, ..self },
        }
    }
}

impl State {
    /// The layout for a terminal.
    pub(crate) fn line(&self) -> Line {
        if self.text == self.depiction.text { self.line.clone() } else { Line::of(&self.text) }
    }

    /// The blanks before it, which go by its depth up to a point.
    pub(crate) fn indent(&self) -> usize {
        2 * self.depth.min(20)
    }
}
