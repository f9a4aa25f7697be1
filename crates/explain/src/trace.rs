use std::fmt;

use plkit_diagnostics::{Result, Span};
use plkit_semantics::{Notation, Observer, Text, Variant};
use plkit_syntax::Source;

use crate::{Options, Record};

/// The states of a run, in order. For a big-step language they are the starts and the ends of its
/// judgments.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Trace {
    /// The first states, or all of them.
    pub states: Vec<State>,
    /// The outcome, the legend, and what is left out.
    pub record: Record,
}

/// One line of a [`Trace`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct State {
    /// The rule that led here.
    pub rule: &'static str,
    /// The state.
    pub text: String,
    /// The expression that is being worked on.
    pub span: Span,
    /// The number of judgments around this one, which is 0 in a small-step language.
    pub depth: usize,
}

impl Trace {
    /// Runs `source` under `variant`, and records its states. It fails only if the program does not
    /// get as far as running.
    pub fn new(variant: &Variant, source: &Source, options: &Options) -> Result<Self> {
        let mut recorder = Recorder { room: options.shown.max(1), ..Recorder::default() };
        match options.run(variant, source, &mut recorder) {
            Err(error) if recorder.states.is_empty() => Err(error),
            outcome => {
                let Recorder { notation, states, omitted, .. } = recorder;
                Ok(Self {
                    states,
                    record: Record::new((variant, source, options), outcome, notation, omitted),
                })
            }
        }
    }
}

impl State {
    /// The text, indented by its depth up to a point.
    pub(crate) fn indented(&self) -> String {
        "  ".repeat(self.depth.min(20)) + &self.text
    }
}

#[derive(Default)]
struct Recorder {
    notation: Notation,
    states: Vec<State>,
    /// The starts of the unfinished judgments.
    open: Vec<State>,
    omitted: u64,
    room: usize,
}

impl Recorder {
    fn has_room(&mut self) -> bool {
        let has_room = self.states.len() < self.room;
        self.omitted += u64::from(!has_room);
        has_room
    }
}

impl Observer for Recorder {
    fn enter(&mut self, rule: &'static str, span: Span, goal: Text<'_>) {
        if self.has_room() {
            let start =
                State { rule, text: goal(&mut self.notation), span, depth: self.open.len() };
            self.open.push(start.clone());
            self.states.push(start);
        }
    }

    fn refine(&mut self, rule: &'static str) {
        if let Some(start) = self.open.last_mut() {
            start.rule = rule;
        }
    }

    fn leave(&mut self, _: &dyn fmt::Display, result: Text<'_>) {
        if self.has_room()
            && let Some(start) = self.open.pop()
        {
            let text = format!("{} ⇒ {}", start.text, result(&mut self.notation));
            // A judgment without premises needs only one line.
            self.states.pop_if(|last| last.depth == start.depth && last.text == start.text);
            self.states.push(State { text, ..start });
        }
    }

    fn state(&mut self, rule: &'static str, span: Span, state: Text<'_>) {
        if self.has_room() {
            self.states.push(State { rule, text: state(&mut self.notation), span, depth: 0 });
        }
    }
}
