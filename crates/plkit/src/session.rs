//! Evaluating one input after another, with the definitions kept: the core of a REPL.

mod eager;
mod lazy;

use std::collections::HashMap;

use plkit_syntax::{Lexicon, Token};

use crate::{Choice, ChoiceError, Diagnostic, ErrorKind, Lang, Limits, Source, Span, Variant};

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
    choice: Choice,
    /// All inputs so far. Spans count from its start, so an error can point into an earlier one.
    /// It starts with an invisible character, so that there is room for a bracket before every input.
    transcript: String,
    /// The inputs that changed something, in any language.
    history: Vec<Span>,
    workspaces: HashMap<Lang, Workspace>,
}

/// What one language has made of the history.
struct Workspace {
    state: Box<dyn State>,
    seen: usize,
    /// Text that, put before an expression, makes a program that needs no session.
    prelude: String,
}

/// A language with definitions in it. Each `text` is an input, with blanks for what came before.
trait State {
    /// Reads `text` without running it, and tells whether it is definitions.
    fn read(&self, text: &str, limits: &Limits) -> Result<bool, Diagnostic>;

    fn enter(&mut self, text: &str, choice: Choice, limits: &Limits) -> Result<Reply, Diagnostic>;

    fn variant(&self, choice: Choice) -> Variant;
}

struct Reply {
    lines: Vec<String>,
    /// The input as a part of the prelude, if it changed something.
    change: Option<String>,
}

impl Session {
    /// A session with no definitions. It always evaluates by the rules.
    pub fn new(choice: Choice) -> Result<Self, ChoiceError> {
        choice.variant()?;
        let workspaces = Lang::ALL.iter().map(|&lang| {
            let state = eager::state(lang).unwrap_or_else(lazy::state);
            (lang, Workspace { state, seen: 0, prelude: String::new() })
        });
        Ok(Self {
            choice,
            transcript: "\u{feff}".into(),
            history: Vec::new(),
            workspaces: workspaces.collect(),
        })
    }

    /// The current language and its strategies.
    pub fn choice(&self) -> Choice {
        self.choice
    }

    /// Changes the language or its strategies. The definitions made in other languages since are
    /// entered again. Those that fail there stay behind, and their number is the result.
    pub fn switch(&mut self, choice: Choice, limits: &Limits) -> Result<usize, ChoiceError> {
        choice.variant()?;
        self.choice = choice;
        let unseen = self.history[self.workspaces[&choice.lang].seen..].to_vec();
        Ok(unseen.into_iter().filter(|input| self.replay(*input, limits).is_err()).count())
    }

    /// Whether `input` could become right by going on, as `1 +` could.
    pub fn is_unfinished(&self, input: &str) -> bool {
        let limits = Limits::default();
        let end = tokens(input, &limits).ok().and_then(|tokens| Some(tokens.last()?.span().end));
        let error = self.state().read(&format!(" {input}"), &limits).err();
        error.zip(end).is_some_and(|(error, end)| {
            error.kind() == ErrorKind::Syntax && error.span().start > end
        })
    }

    /// Evaluates an expression or adds definitions, and gives the lines to show.
    /// Render an error against the [`transcript`](Self::transcript).
    pub fn enter(&mut self, input: &str, limits: &Limits) -> Result<Vec<String>, Diagnostic> {
        if tokens(input, limits).is_ok_and(|tokens| tokens.is_empty()) {
            return Ok(Vec::new());
        }
        let span = self.record(input);
        let reply = self.replay(span, limits)?;
        if reply.change.is_some() {
            self.history.push(span);
            self.workspace().seen += 1;
        }
        Ok(reply.lines)
    }

    /// Enters a whole program, in such a way that its outermost definitions are kept.
    pub fn load(&mut self, program: &str, limits: &Limits) -> Result<Vec<String>, Diagnostic> {
        const TRIES: usize = 20;
        let is_definitions = |text: &str| self.state().read(&format!(" {text}"), limits).ok();
        let mut depth = 0;
        let mut ends = tokens(program, limits).unwrap_or_default();
        ends.retain(|token| {
            depth += i64::from(matches!(token.text(), "(" | "{"))
                - i64::from(matches!(token.text(), ")" | "}"));
            depth == 0 && matches!(token.text(), ";" | "}")
        });
        let mut splits =
            ends.iter().rev().take(TRIES).map(|token| program.split_at(token.span().end));
        let split = splits.find(|(first, rest)| {
            is_definitions(first) == Some(true)
                && is_definitions(rest).is_some()
                && is_definitions(program) == Some(false)
        });
        let (definitions, rest) = split.unwrap_or(("", program));
        Ok([self.enter(definitions, limits)?, self.enter(rest, limits)?].concat())
    }

    /// A variant that has the definitions, and `expression` as a source for it. A run of that, such
    /// as a derivation, changes nothing here.
    pub fn prepare(&mut self, expression: &str) -> (Variant, Source) {
        let span = self.record(expression);
        (self.state().variant(self.choice), Source::new("<repl>", &self.isolate(span)))
    }

    /// `expression` as a program that stands alone: after the definitions, if it names any.
    pub fn program(&self, expression: &str) -> String {
        let (prelude, limits) = (&self.workspaces[&self.choice.lang].prelude, Limits::default());
        let [earlier, own] =
            [prelude, expression].map(|text| tokens(text, &limits).unwrap_or_default());
        let is_word =
            |token: &&Token| token.text().starts_with(|c: char| c.is_alphabetic() || c == '_');
        let needs_prelude = own.iter().filter(is_word).any(|word| earlier.contains(word));
        format!("{}{expression}", if needs_prelude { prelude } else { "" })
    }

    /// All inputs so far: the text that the spans of errors refer to.
    pub fn transcript(&self) -> &str {
        &self.transcript
    }

    fn record(&mut self, input: &str) -> Span {
        let start = self.transcript.len();
        self.transcript += Source::new("", input).text();
        let span = Span::new(start, self.transcript.len());
        self.transcript.push('\n');
        span
    }

    fn isolate(&self, input: Span) -> String {
        " ".repeat(input.start) + &self.transcript[input.start..input.end]
    }

    fn replay(&mut self, input: Span, limits: &Limits) -> Result<Reply, Diagnostic> {
        let (text, choice, seen) = (self.isolate(input), self.choice, self.history.len());
        let workspace = self.workspace();
        workspace.seen = seen;
        let reply = workspace.state.enter(&text, choice, limits)?;
        workspace
            .prelude
            .extend(reply.change.iter().map(|change| format!("{}\n", change.trim_start())));
        Ok(reply)
    }

    fn state(&self) -> &dyn State {
        &*self.workspaces[&self.choice.lang].state
    }

    fn workspace(&mut self) -> &mut Workspace {
        self.workspaces.get_mut(&self.choice.lang).expect("every language has a workspace")
    }
}

fn tokens(text: &str, limits: &Limits) -> Result<Vec<Token>, Diagnostic> {
    Ok(Lexicon::new(&[]).scan(text, limits)?.as_slice().to_vec())
}
