//! What a session needs of a language.

use std::{any::Any, collections::BTreeSet, rc::Rc};

use plkit_diagnostics::Result;
use plkit_semantics::View;
use plkit_syntax::{Lexicon, Tokens};

use crate::{Diagnostic, Limits, Name, Span, Variant};

/// A variant that can take one input after another. It keeps nothing itself.
pub(crate) trait ReplBackend {
    /// Reads `input` without running it.
    fn read(&self, input: Input<'_>, limits: &Limits) -> Result<Outline>;

    fn enter(&self, repl_state: &ReplState, input: Input<'_>, limits: &Limits) -> Reply;

    /// A variant whose runs start from `repl_state`, and whose spans are those of the transcript.
    fn variant(&self, repl_state: &ReplState) -> Variant;

    /// A line for each of `names`, and for each box.
    fn describe(&self, repl_state: &ReplState, names: &[Name]) -> Vec<String>;
}

/// The definitions and the boxes so far, in a form that only their language knows.
pub(crate) type ReplState = Option<Rc<dyn Any>>;

#[derive(Clone, Copy)]
pub(crate) struct Input<'a> {
    pub(crate) text: &'a str,
    /// Where the text is in the transcript.
    pub(crate) start: usize,
    /// Whether it is a loaded program, whose outermost definitions are kept.
    pub(crate) is_loaded: bool,
}

pub(crate) struct Outline {
    /// Whether it is a whole program, and not definitions with nothing after them.
    pub(crate) is_program: bool,
    /// The names that it may need from earlier inputs.
    pub(crate) uses: BTreeSet<Name>,
}

pub(crate) struct Reply {
    pub(crate) lines: Result<Vec<String>>,
    /// What there is afterwards, if the input has changed something.
    pub(crate) change: Option<(Rc<dyn Any>, Change)>,
}

#[derive(Default)]
pub(crate) struct Change {
    pub(crate) defines: Vec<Name>,
    pub(crate) uses: BTreeSet<Name>,
    pub(crate) uses_boxes: bool,
    /// Whether it has written to a box that was there before.
    pub(crate) rewrites: bool,
    pub(crate) frame: Frame,
    /// Where the definitions of a loaded program end, if its rest has had no part in the change.
    pub(crate) definitions_end: Option<usize>,
}

/// The texts round an expression that make a change in a program.
#[derive(Default)]
pub(crate) struct Frame {
    pub(crate) before: String,
    pub(crate) after: String,
    /// The expression needs brackets if this is one of its first two tokens.
    pub(crate) clash: Option<String>,
}

impl Input<'_> {
    pub(crate) fn tokens(self, lexicon: &Lexicon, limits: &Limits) -> Result<Tokens> {
        let tokens = lexicon.scan(self.text, limits).map_err(|error| self.placed(error))?;
        Ok(tokens.moved_to(self.start))
    }

    /// An error of the text alone, in the transcript.
    fn placed(self, error: Diagnostic) -> Diagnostic {
        error.with_places(&|span| Some(Span::new(span.start + self.start, span.end + self.start)))
    }
}

impl From<Diagnostic> for Reply {
    fn from(error: Diagnostic) -> Self {
        Self { lines: Err(error), change: None }
    }
}

/// In a language that has no backend, each input is a whole program.
impl ReplBackend for Variant {
    fn read(&self, input: Input<'_>, limits: &Limits) -> Result<Outline> {
        self.show(input.text, View::Text, limits).map_err(|error| input.placed(error))?;
        Ok(Outline { is_program: true, uses: BTreeSet::new() })
    }

    fn enter(&self, _: &ReplState, input: Input<'_>, limits: &Limits) -> Reply {
        let outcome = self.run(input.text, limits).map_err(|error| input.placed(error));
        Reply { lines: outcome.map(|value| vec![value]), change: None }
    }

    fn variant(&self, _: &ReplState) -> Variant {
        self.clone()
    }

    fn describe(&self, _: &ReplState, _: &[Name]) -> Vec<String> {
        Vec::new()
    }
}
