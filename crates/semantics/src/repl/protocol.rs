//! What a session asks of a language, and what it gets back.

use std::{any::Any, collections::BTreeSet, rc::Rc};

use plkit_diagnostics::{Diagnostic, Limits, Result, Span};
use plkit_syntax::{Lexicon, Tokens};
use plkit_values::Name;

use crate::{Variant, View};

/// A variant that can take one input after another. The session keeps the state between them.
pub trait Backend {
    /// Parses `input` without running it.
    fn outline(&self, input: Input<'_>, limits: &Limits) -> Result<Outline>;

    /// Runs `input`, starting from `saved`.
    fn enter(&self, saved: &SavedState, input: Input<'_>, limits: &Limits) -> Reply;

    /// A variant whose runs start from `saved`, and whose spans are those of the transcript.
    fn variant(&self, saved: &SavedState) -> Variant;

    /// A line for each of `names`, and for each box.
    fn describe(&self, saved: &SavedState, names: &[Name]) -> Vec<String>;
}

/// The definitions and the boxes so far, in a type that only their language knows. It is `None`
/// before the first definition.
pub type SavedState = Option<Rc<dyn Any>>;

/// One input of a session.
#[derive(Clone, Copy)]
pub struct Input<'a> {
    /// What was typed or loaded.
    pub text: &'a str,
    /// Where the text starts in the transcript, which is all inputs one after another.
    pub start: usize,
    /// Whether it is a loaded program, whose outermost definitions are kept.
    pub is_loaded: bool,
}

/// What can be told of an input without running it.
pub struct Outline {
    /// Whether it is a whole program, and not definitions with nothing after them.
    pub is_program: bool,
    /// The names that it may need from earlier inputs.
    pub uses: BTreeSet<Name>,
}

/// What came of running an input.
pub struct Reply {
    /// The lines to show, or the error.
    pub lines: Result<Vec<String>>,
    /// The state afterwards and what has changed in it, unless nothing has.
    pub change: Option<(Rc<dyn Any>, Change)>,
}

/// What an input has changed.
#[derive(Default)]
pub struct Change {
    /// The names that it has defined.
    pub defines: Vec<Name>,
    /// Whether it may have declared a type.
    pub may_define_types: bool,
    /// The names that it may have needed from earlier inputs.
    pub uses: BTreeSet<Name>,
    /// Whether it has made or written a box.
    pub uses_boxes: bool,
    /// Whether it has written to a box that was there before.
    pub writes_old_box: bool,
    /// The text that makes this change as a part of a program.
    pub context: ProgramContext,
    /// Where the definitions of a loaded program end, if its body did not affect the saved state.
    pub definitions_end: Option<usize>,
}

/// A program with a hole, as text. For the input `val x = 1`, the hole comes after `val x = 1;`.
#[derive(Default)]
pub struct ProgramContext {
    /// The text before the hole.
    pub before: String,
    /// The text after the hole.
    pub after: String,
    /// An expression in the hole needs brackets if this is one of its first two tokens. After
    /// `def f() = 1;`, for example, another `def` would join the same group.
    pub ambiguous_token: Option<String>,
}

impl Input<'_> {
    /// The tokens of the text, with their spans in the transcript.
    pub fn tokens(self, lexicon: &Lexicon, limits: &Limits) -> Result<Tokens> {
        let tokens = lexicon.scan(self.text, limits).map_err(|error| self.in_transcript(error))?;
        Ok(tokens.moved_to(self.start))
    }

    /// Moves an error in the text alone to its place in the transcript.
    fn in_transcript(self, error: Diagnostic) -> Diagnostic {
        error.with_places(&|span| Some(Span::new(span.start + self.start, span.end + self.start)))
    }
}

impl From<Diagnostic> for Reply {
    fn from(error: Diagnostic) -> Self {
        Self { lines: Err(error), change: None }
    }
}

/// In a language that has no backend of its own, each input is a whole program.
impl Backend for Variant {
    fn outline(&self, input: Input<'_>, limits: &Limits) -> Result<Outline> {
        self.show(input.text, View::Text, limits).map_err(|error| input.in_transcript(error))?;
        Ok(Outline { is_program: true, uses: BTreeSet::new() })
    }

    fn enter(&self, _: &SavedState, input: Input<'_>, limits: &Limits) -> Reply {
        match self.run(input.text, limits) {
            Ok(value) => Reply { lines: Ok(vec![value]), change: None },
            Err(error) => input.in_transcript(error).into(),
        }
    }

    fn variant(&self, _: &SavedState) -> Variant {
        self.clone()
    }

    fn describe(&self, _: &SavedState, _: &[Name]) -> Vec<String> {
        Vec::new()
    }
}
