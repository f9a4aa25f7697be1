//! Evaluating one input after another, with the definitions kept: the core of a REPL.

mod explain;
mod history;
mod transcript;
mod workspace;

use std::{collections::HashSet, rc::Rc};

use plkit_diagnostics::is_line_break;
use plkit_semantics::internal::{Backend, Input, unwrap_backend};
use plkit_syntax::{Token, Tokens};

use self::history::Entry;
use self::transcript::{TYPED, Transcript};
use self::workspace::Workspace;
use crate::{ChoiceError, Diagnostic, ErrorKind, Limits, Name, Registry, Source, Variant};

/// The definitions, and the boxes, of an interactive user.
///
/// An input is an expression, or definitions with nothing after them: `val x = 1` or
/// `def f(n) = n`, and in LazyRec `x = 1` or a record. One that fails changes nothing.
///
/// ```
/// use plkit::{Limits, Registry, Session};
///
/// let mut session = Session::of(&Registry::builtin(), "bfae")?;
/// let limits = Limits::default();
/// session.enter("val b = Box(1)", &limits)?;
/// session.enter("b.set(42)", &limits)?;
/// assert_eq!(session.enter("b.get", &limits)?, ["42"]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Session {
    registry: Registry,
    /// The name of the variant, with all its strategies.
    name: String,
    variant: Variant,
    backend: Rc<dyn Backend>,
    /// The names of the variants that it has been in, the current one last.
    pub(crate) used_variants: Vec<String>,
    transcript: Transcript,
    /// The inputs that have changed something, in any language.
    history: Vec<Entry>,
    /// One for each language that has been used, the current one last.
    workspaces: Vec<Workspace>,
}

impl Session {
    /// A session in the `variant` of this name, with no definitions. It always evaluates by the rules,
    /// and can switch to any language of `registry`.
    ///
    /// ```
    /// use plkit::{Limits, Registry, Session};
    ///
    /// let mut session = Session::of(&Registry::builtin(), "fiber")?;
    /// session.enter("val x = 6", &Limits::default())?;
    /// assert_eq!(session.enter("x * 7", &Limits::default())?, ["42"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Fails if `registry` has no variant of this name.
    pub fn of(registry: &Registry, variant: &str) -> Result<Self, ChoiceError> {
        let name = variant;
        let variant = registry.variant(name)?;
        let language = registry.language(name)?.name();
        Ok(Self {
            registry: registry.clone(),
            name: name.into(),
            backend: backend_of(registry, name, &variant),
            used_variants: vec![variant.name().into()],
            variant,
            transcript: Transcript::default(),
            history: Vec::new(),
            workspaces: vec![Workspace::new(language)],
        })
    }

    /// The current variant, without the definitions.
    pub fn variant(&self) -> &Variant {
        &self.variant
    }

    /// Switches to the `variant` of this name. Variants of one language share their state, with the
    /// initial bindings of the first one. Definitions from other languages are entered again. It gives
    /// the names whose latest definitions do not work in the new language.
    ///
    /// # Errors
    ///
    /// Fails if the registry has no such variant, or if `limits` is cancelled. The variant then stays
    /// as it was.
    pub fn switch_to(&mut self, variant: &str, limits: &Limits) -> Result<Vec<Name>, ChoiceError> {
        self.change_variant(variant, limits)?;
        let defined = self.history.iter().flat_map(|entry| &entry.change.defines);
        Ok(latest(defined.filter(|name| self.workspace().failed.contains_key(*name))))
    }

    /// Whether `input` could become right by going on, as `1 +` could.
    pub fn is_unfinished(&self, input: &str) -> bool {
        let Err(error) = self.is_program(input) else { return false };
        let Some(tokens) = self.tokens(input) else { return false };
        let Some(last) = tokens.as_slice().last() else { return false };
        error.kind() == ErrorKind::Syntax && error.span().start >= last.span().end
    }

    /// Whether the lines of `text` belong together. They do if they are a program, and if they are
    /// definitions of which no line could be taken for an input of its own.
    pub fn is_one_input(&self, text: &str) -> bool {
        let Some(tokens) = self.tokens(text) else { return false };
        // The blanks before a token that starts a line.
        let indent = |token: &Token| {
            let before = &text[..token.span().start];
            let rest = before.trim_end_matches([' ', '\t']);
            (rest.is_empty() || rest.ends_with(is_line_break)).then(|| before.len() - rest.len())
        };
        let is_word =
            |token: &Token| token.text().ends_with(|c: char| c.is_alphanumeric() || c == '_');
        let first = tokens.as_slice().first().and_then(indent);
        let starts_anew = |pair: &[Token]| {
            indent(&pair[1]).is_some_and(|own| Some(own) <= first)
                && (is_word(&pair[0]) || matches!(pair[0].text(), ")" | "}" | "]"))
                && (is_word(&pair[1]) || matches!(pair[1].text(), "(" | "{" | "-" | "!"))
        };
        self.is_program(text)
            .is_ok_and(|is_program| is_program || !tokens.as_slice().windows(2).any(starts_anew))
    }

    /// Evaluates an expression or adds definitions, and gives the lines to show.
    /// [Locate](Self::locate) an error, or render it against the [`transcript`](Self::transcript).
    ///
    /// # Errors
    ///
    /// A syntax error, the first run-time error of the program, or `limit exceeded`.
    /// The definitions are then as they were.
    pub fn enter(&mut self, input: &str, limits: &Limits) -> Result<Vec<String>, Diagnostic> {
        self.run_input(&Source::new(TYPED, input), false, limits)
    }

    /// Runs a whole program, and keeps its outermost definitions. Those are kept even if the rest of
    /// it fails.
    ///
    /// # Errors
    ///
    /// A syntax error, the first run-time error of the program, or `limit exceeded`.
    pub fn load(&mut self, program: &str, limits: &Limits) -> Result<Vec<String>, Diagnostic> {
        self.load_source(&Source::new(TYPED, program), limits)
    }

    /// [Loads](Self::load) a program with a name, to which its errors are then [located](Self::locate).
    ///
    /// # Errors
    ///
    /// A syntax error, the first run-time error of the program, or `limit exceeded`.
    pub fn load_source(
        &mut self,
        program: &Source,
        limits: &Limits,
    ) -> Result<Vec<String>, Diagnostic> {
        self.run_input(program, true, limits)
    }

    /// An error of this session, and the source to render it against: the file that it is in, or else
    /// all that has been typed.
    pub fn locate(&self, error: &Diagnostic) -> (Diagnostic, Source) {
        self.transcript.locate(error)
    }

    /// All inputs so far: the text that the spans of errors refer to.
    pub fn transcript(&self) -> &str {
        self.transcript.text()
    }

    /// The names that are defined, the latest last.
    pub fn names(&self) -> Vec<Name> {
        latest(self.workspace().names.iter())
    }

    /// A line for each definition, and for each of the first 200 boxes.
    pub fn describe(&self) -> Vec<String> {
        self.backend.describe(&self.workspace().saved, &self.names())
    }

    /// Forgets all inputs, in every language.
    pub fn reset(&mut self) {
        self.workspaces = vec![Workspace::new(self.workspace().language)];
        self.transcript = Transcript::default();
        self.history.clear();
    }

    fn run_input(
        &mut self,
        source: &Source,
        is_loaded: bool,
        limits: &Limits,
    ) -> Result<Vec<String>, Diagnostic> {
        if self.tokens(source.text()).is_some_and(|tokens| tokens.as_slice().is_empty()) {
            return Ok(Vec::new());
        }
        let span = self.transcript.record(source);
        let (lines, entry) = self.run(span, is_loaded, limits);
        self.history.extend(entry);
        self.workspace_mut().seen = self.history.len();
        lines
    }

    /// Whether `text` is a program, and not definitions.
    fn is_program(&self, text: &str) -> Result<bool, Diagnostic> {
        let input = Input { text, start: 0, is_loaded: false };
        self.backend.outline(input, &Limits::default()).map(|outline| outline.is_program)
    }

    fn tokens(&self, text: &str) -> Option<Tokens> {
        self.variant.lexicon().scan(text, &Limits::default()).ok()
    }
}

/// The backend of `variant`, whose full name is `name`.
fn backend_of(registry: &Registry, name: &str, variant: &Variant) -> Rc<dyn Backend> {
    match registry.backend(name) {
        Some(backend) => unwrap_backend(backend),
        None => Rc::new(variant.clone()),
    }
}

/// `names`, each only where it last stands.
fn latest<'a>(names: impl DoubleEndedIterator<Item = &'a Name>) -> Vec<Name> {
    let mut seen = HashSet::new();
    let mut latest = Vec::from_iter(names.rev().filter(|name| seen.insert(*name)).cloned());
    latest.reverse();
    latest
}
