//! Evaluating one input after another, with the definitions kept: the core of a REPL.

mod definitions;
mod desk;
mod eager;
mod explain;
mod history;
mod lazy;
mod transcript;

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use plkit_diagnostics::is_line_break;
use plkit_syntax::{Token, Tokens};

pub(crate) use self::desk::Desk;
use self::desk::{Frame, Input, Kept};
pub(crate) use self::eager::Eager;
use self::history::Entry;
pub(crate) use self::lazy::Lazy;
use self::transcript::{TYPED, Transcript};
use crate::{Choice, ChoiceError, Diagnostic, ErrorKind, Lang, Limits, Name, Registry};
use crate::{Source, Span, Variant};

/// The definitions, and the boxes, of an interactive user.
///
/// An input is an expression, or definitions with nothing after them: `val x = 1` or
/// `def f(n) = n`, and in LazyRec `x = 1` or a record. One that fails changes nothing.
///
/// ```
/// use plkit::{Lang, Limits, Session};
///
/// let (mut session, limits) = (Session::new(Lang::Bfae.into())?, Limits::default());
/// session.enter("val b = Box(1)", &limits)?;
/// session.enter("b.set(42)", &limits)?;
/// assert_eq!(session.enter("b.get", &limits)?, ["42"]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Session {
    registry: Registry,
    variant: Variant,
    desk: Rc<dyn Desk>,
    choice: Choice,
    transcript: Transcript,
    /// The inputs that have changed something, in any language.
    history: Vec<Entry>,
    /// One for each language that has been used, the current one last.
    workspaces: Vec<Workspace>,
}

/// What one language has made of the history.
#[derive(Default)]
struct Workspace {
    language: &'static str,
    kept: Kept,
    /// How much of the history it has tried.
    seen: usize,
    /// What it has defined, with a name again each time that it was redefined.
    names: Vec<Name>,
    /// The inputs that have changed something here, each as a part of a program.
    frames: HashMap<Span, Frame>,
}

impl Session {
    /// A session in a built-in language, with no definitions. It always evaluates by the rules.
    pub fn new(choice: Choice) -> Result<Self, ChoiceError> {
        Self::of(&Registry::builtin(), &choice.full_name())
    }

    /// The same in the `variant` of this name. It can switch to any language of `registry`.
    pub fn of(registry: &Registry, variant: &str) -> Result<Self, ChoiceError> {
        let (name, variant) = (variant, registry.variant(variant)?);
        let (transcript, history, workspaces) = Default::default();
        let (registry, desk, choice) =
            (registry.clone(), Rc::new(variant.clone()), Lang::Fiber.into());
        let mut session = Self { registry, variant, desk, choice, transcript, history, workspaces };
        session.choose(name)?;
        Ok(session)
    }

    /// The current language and its strategies. In one that is not built in, it is the last that was.
    pub fn choice(&self) -> Choice {
        self.choice
    }

    /// The current variant, without the definitions.
    pub fn variant(&self) -> &Variant {
        &self.variant
    }

    /// Changes the language or its strategies. The definitions made in other languages since are
    /// entered again. Those that fail there stay behind, and their number is the result.
    pub fn switch(&mut self, choice: Choice, limits: &Limits) -> Result<usize, ChoiceError> {
        self.choose(&choice.full_name())?;
        Ok(self.catch_up(limits))
    }

    /// The same for the `variant` of this name. It gives the names whose latest definitions have
    /// stayed behind.
    pub fn switch_to(&mut self, variant: &str, limits: &Limits) -> Result<Vec<Name>, ChoiceError> {
        self.choose(variant)?;
        self.catch_up(limits);
        let definitions = self.history.iter().flat_map(|entry| {
            let came_along = self.workspace().frames.contains_key(&entry.span);
            entry.change.defines.iter().map(move |name| (name, came_along))
        });
        Ok(latest(definitions)
            .filter(|(_, came_along)| !came_along)
            .map(|(name, _)| name.clone())
            .collect())
    }

    /// Whether `input` could become right by going on, as `1 +` could.
    pub fn is_unfinished(&self, input: &str) -> bool {
        let end = self.tokens(input).and_then(|tokens| Some(tokens.as_slice().last()?.span().end));
        self.read(input).err().zip(end).is_some_and(|(error, end)| {
            error.kind() == ErrorKind::Syntax && error.span().start >= end
        })
    }

    /// Whether the lines of `text` belong together. They do if they are a program, and if they are
    /// definitions of which no line could be taken for an input of its own.
    pub fn is_one_input(&self, text: &str) -> bool {
        let goes_on = |pair: &[Token]| {
            !text[..pair[1].span().start].ends_with(is_line_break)
                || matches!(pair[0].text(), ";" | ",")
                || matches!(pair[1].text(), ")" | "}" | "]")
        };
        self.read(text).is_ok_and(|is_program| {
            is_program || self.tokens(text).is_some_and(|it| it.as_slice().windows(2).all(goes_on))
        })
    }

    /// Evaluates an expression or adds definitions, and gives the lines to show.
    /// [Locate](Self::locate) an error, or render it against the [`transcript`](Self::transcript).
    pub fn enter(&mut self, input: &str, limits: &Limits) -> Result<Vec<String>, Diagnostic> {
        self.take(&Source::new(TYPED, input), false, limits)
    }

    /// Runs a whole program, and keeps its outermost definitions. Those are kept even if the rest of
    /// it fails.
    pub fn load(&mut self, program: &str, limits: &Limits) -> Result<Vec<String>, Diagnostic> {
        self.load_source(&Source::new(TYPED, program), limits)
    }

    /// The same for a program with a name, to which its errors are then [located](Self::locate).
    pub fn load_source(
        &mut self,
        program: &Source,
        limits: &Limits,
    ) -> Result<Vec<String>, Diagnostic> {
        self.take(program, true, limits)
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
        latest(self.workspace().names.iter().map(|name| (name, ())))
            .map(|(name, ())| name.clone())
            .collect()
    }

    /// A line for each definition, and for each of the first 200 boxes.
    pub fn describe(&self) -> Vec<String> {
        self.desk.describe(&self.workspace().kept, &self.names())
    }

    /// Forgets all inputs, in every language.
    pub fn reset(&mut self) {
        self.workspaces =
            vec![Workspace { language: self.workspace().language, ..Workspace::default() }];
        (self.transcript, self.history) = Default::default();
    }

    fn choose(&mut self, name: &str) -> Result<(), ChoiceError> {
        let (variant, (language, chosen)) =
            (self.registry.variant(name)?, self.registry.choose(name)?);
        if let Ok(choice) = variant.name().parse::<Choice>() {
            self.choice = Choice { force: chosen.number("force").or(choice.force), ..choice };
        }
        let (language, workspaces) = (language.name(), &mut self.workspaces);
        let known = workspaces.iter().position(|it| it.language == language);
        let workspace = known.map(|index| workspaces.remove(index));
        workspaces.push(workspace.unwrap_or(Workspace { language, ..Workspace::default() }));
        self.desk = desk_of(&self.registry, name, &variant);
        self.variant = variant;
        Ok(())
    }

    /// Enters what the current language has not seen, and counts the inputs that fail.
    fn catch_up(&mut self, limits: &Limits) -> usize {
        let unseen = &self.history[self.workspace().seen..];
        let unseen = Vec::from_iter(unseen.iter().map(|entry| (entry.span, entry.is_loaded)));
        self.workspace_mut().seen = self.history.len();
        let fails = |(span, is_loaded): &(Span, bool)| {
            matches!(self.run(*span, *is_loaded, limits), (Err(_), None))
        };
        unseen.into_iter().filter(fails).count()
    }

    fn take(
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

    fn run(
        &mut self,
        span: Span,
        is_loaded: bool,
        limits: &Limits,
    ) -> (Result<Vec<String>, Diagnostic>, Option<Entry>) {
        let input = self.transcript.input(span, is_loaded);
        let reply = self.desk.enter(&self.workspace().kept, input, limits);
        let entry = reply.change.map(|(kept, mut change)| {
            let workspace = self.workspace_mut();
            workspace.kept = Some(kept);
            workspace.names.extend(change.defines.iter().cloned());
            workspace.frames.insert(span, std::mem::take(&mut change.frame));
            Entry { span, is_loaded, lexicon: *self.variant.lexicon(), change }
        });
        (reply.lines, entry)
    }

    /// Whether `text` is a program, and not definitions.
    fn read(&self, text: &str) -> Result<bool, Diagnostic> {
        let input = Input { text, start: 0, is_loaded: false };
        self.desk.read(input, &Limits::default()).map(|outline| outline.is_program)
    }

    fn tokens(&self, text: &str) -> Option<Tokens> {
        self.variant.lexicon().scan(text, &Limits::default()).ok()
    }

    fn workspace(&self) -> &Workspace {
        self.workspaces.last().expect("a language has been chosen")
    }

    fn workspace_mut(&mut self) -> &mut Workspace {
        self.workspaces.last_mut().expect("a language has been chosen")
    }
}

/// The desk of `variant`, whose full name is `name`.
fn desk_of(registry: &Registry, name: &str, variant: &Variant) -> Rc<dyn Desk> {
    registry.desk(name).unwrap_or_else(|| Rc::new(variant.clone()))
}

/// The last of the `items` of each name, in their order.
fn latest<'a, T>(
    items: impl DoubleEndedIterator<Item = (&'a Name, T)>,
) -> impl Iterator<Item = (&'a Name, T)> {
    let mut seen = HashSet::new();
    Vec::from_iter(items.rev().filter(|(name, _)| seen.insert(*name))).into_iter().rev()
}
