//! Each language's own state, and how it follows what was entered in the others.

use std::collections::HashMap;

use plkit_diagnostics::{Limit, Result};

use super::backend::{Frame, ReplState};
use super::history::Entry;
use super::{Session, backend_of};
use crate::{Choice, ChoiceError, Limits, Name, Span};

/// What one language has made of the history. An input is known by where it starts.
pub(super) struct Workspace {
    pub(super) language: &'static str,
    pub(super) repl_state: ReplState,
    /// How much of the history it has tried.
    pub(super) seen: usize,
    /// What it has defined, with a name again each time that it was redefined.
    pub(super) names: Vec<Name>,
    /// The inputs that have changed something here, each as a part of a program.
    pub(super) frames: HashMap<usize, Frame>,
    /// The names whose latest definitions do not work here, and the inputs of those.
    pub(super) behind: HashMap<Name, usize>,
}

impl Workspace {
    pub(super) fn new(language: &'static str) -> Self {
        Self {
            language,
            repl_state: None,
            seen: 0,
            names: Vec::new(),
            frames: HashMap::default(),
            behind: HashMap::default(),
        }
    }
}

impl Session {
    pub(super) fn workspace(&self) -> &Workspace {
        self.workspaces.last().expect("a language has been chosen")
    }

    pub(super) fn workspace_mut(&mut self) -> &mut Workspace {
        self.workspaces.last_mut().expect("a language has been chosen")
    }

    pub(super) fn choose(&mut self, name: &str) -> Result<(), ChoiceError> {
        let (variant, language) = (self.registry.variant(name)?, self.registry.language(name)?);
        self.choice = variant.name().parse::<Choice>().unwrap_or(self.choice);
        let (language, workspaces) = (language.name(), &mut self.workspaces);
        let known = workspaces.iter().position(|workspace| workspace.language == language);
        let workspace = known.map(|index| workspaces.remove(index));
        workspaces.push(workspace.unwrap_or(Workspace::new(language)));
        self.backend = backend_of(&self.registry, name, &variant);
        (self.name, self.variant) = (name.into(), variant);
        Ok(())
    }

    /// Chooses a variant, enters what its language has not seen, and counts the inputs that fail.
    pub(super) fn change(&mut self, name: &str, limits: &Limits) -> Result<usize, ChoiceError> {
        let (previous, mut failures) = (self.name.clone(), 0);
        self.choose(name)?;
        for index in self.workspace().seen..self.history.len() {
            self.workspace_mut().seen += 1;
            let entry @ &Entry { span, is_loaded, .. } = &self.history[index];
            let defines = entry.change.defines.clone();
            let error = if self.misses_something(entry) {
                None
            } else if let (Err(error), None) = self.run(span, is_loaded, limits) {
                Some(error)
            } else {
                continue;
            };
            failures += 1;
            self.workspace_mut().behind.extend(defines.into_iter().map(|name| (name, span.start)));
            if error.is_some_and(|error| error.limit() == Some(Limit::Cancel)) {
                self.choose(&previous)?;
                let reason = "the change of language was cancelled; another try leaves out the input that was running";
                return Err(ChoiceError(reason.into()));
            }
        }
        Ok(failures)
    }

    /// Runs the input at `span`, and gives what the history is to say of it.
    pub(super) fn run(
        &mut self,
        span: Span,
        is_loaded: bool,
        limits: &Limits,
    ) -> (Result<Vec<String>>, Option<Entry>) {
        let reply = self.backend.enter(
            &self.workspace().repl_state,
            self.transcript.input(span, is_loaded),
            limits,
        );
        let entry = reply.change.map(|(repl_state, mut change)| {
            let definitions = change.definitions_end.map(|end| Span::new(span.start, end));
            let reads = |span: &Span| {
                self.backend.read(self.transcript.input(*span, true), &Limits::default()).is_ok()
            };
            let (span, lexicon) =
                (definitions.filter(reads).unwrap_or(span), *self.variant.lexicon());
            let workspace = self.workspace_mut();
            workspace.repl_state = Some(repl_state);
            workspace.frames.insert(span.start, std::mem::take(&mut change.frame));
            for name in &change.defines {
                workspace.names.push(name.clone());
                workspace.behind.remove(name);
            }
            Entry { span, is_loaded, language: workspace.language, lexicon, change }
        });
        (reply.lines, entry)
    }

    /// Whether `entry` has used a definition that has stayed behind. An older one must not stand in.
    fn misses_something(&self, entry: &Entry) -> bool {
        let origin = self.workspaces.iter().find(|workspace| workspace.language == entry.language);
        let mut behind =
            entry.change.uses.iter().filter_map(|name| self.workspace().behind.get(name));
        behind.any(|input| origin.is_some_and(|origin| origin.frames.contains_key(input)))
    }
}
