//! Each language's own state, and how it follows what was entered in the others.

use std::collections::HashMap;

use plkit_diagnostics::{Limit, Result};

use super::history::Entry;
use super::{Session, backend_of};
use crate::{ChoiceError, Limits, Name, Span};
use plkit_semantics::internal::{Change, ProgramContext, SavedState};

/// What one language has made of the history. An input is known by where it starts.
pub(super) struct Workspace {
    pub(super) language: &'static str,
    pub(super) saved: SavedState,
    /// How much of the history it has tried.
    pub(super) seen: usize,
    /// What it has defined, with a name again each time that it was redefined.
    pub(super) names: Vec<Name>,
    /// The inputs that have changed something here, each as a part of a program.
    pub(super) contexts: HashMap<usize, ProgramContext>,
    /// The names whose latest definitions do not work here, and the inputs of those.
    pub(super) failed: HashMap<Name, usize>,
}

impl Workspace {
    pub(super) fn new(language: &'static str) -> Self {
        Self {
            language,
            saved: None,
            seen: 0,
            names: Vec::new(),
            contexts: HashMap::default(),
            failed: HashMap::default(),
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

    /// Switches to the variant `name`, and enters there the inputs that its language has not seen. It
    /// gives the number of those that fail.
    pub(crate) fn change_variant(
        &mut self,
        name: &str,
        limits: &Limits,
    ) -> Result<usize, ChoiceError> {
        let previous = self.name.clone();
        self.select(name)?;
        let mut failures = 0;
        for index in self.workspace().seen..self.history.len() {
            self.workspace_mut().seen += 1;
            let entry = &self.history[index];
            let Entry { span, is_loaded, .. } = *entry;
            let defines = entry.change.defines.clone();
            let mut is_cancelled = false;
            if !self.uses_failed_definition(entry) {
                let (Err(error), None) = self.run(span, is_loaded, limits) else { continue };
                is_cancelled = error.limit() == Some(Limit::Cancel);
            }

            failures += 1;
            self.workspace_mut().failed.extend(defines.into_iter().map(|name| (name, span.start)));
            if is_cancelled {
                self.select(&previous)?;
                let reason = "the change of language was cancelled; another try leaves out the input that was running";
                return Err(ChoiceError(reason.into()));
            }
        }
        Ok(failures)
    }

    /// Runs the input at `span`. It gives the lines to show, and the entry for the history if the
    /// input has changed something.
    pub(super) fn run(
        &mut self,
        span: Span,
        is_loaded: bool,
        limits: &Limits,
    ) -> (Result<Vec<String>>, Option<Entry>) {
        let input = self.transcript.input(span, is_loaded);
        let reply = self.backend.enter(&self.workspace().saved, input, limits);
        let Some((saved, mut change)) = reply.change else { return (reply.lines, None) };

        let span = self.part_to_remember(span, &change);
        let lexicon = *self.variant.lexicon();
        let workspace = self.workspace_mut();
        workspace.saved = Some(saved);
        workspace.contexts.insert(span.start, std::mem::take(&mut change.context));
        for name in &change.defines {
            workspace.names.push(name.clone());
            workspace.failed.remove(name);
        }
        let entry = Entry { span, is_loaded, language: workspace.language, lexicon, change };
        (reply.lines, Some(entry))
    }

    /// Makes `name` the current variant, and the workspace of its language the current one.
    fn select(&mut self, name: &str) -> Result<(), ChoiceError> {
        let variant = self.registry.variant(name)?;
        let language = self.registry.language(name)?.name();
        let known = self.workspaces.iter().position(|workspace| workspace.language == language);
        let workspace = match known {
            Some(index) => self.workspaces.remove(index),
            None => Workspace::new(language),
        };
        self.workspaces.push(workspace);
        self.used_variants.retain(|used| used != variant.name());
        self.used_variants.push(variant.name().into());
        self.backend = backend_of(&self.registry, name, &variant);
        self.name = name.into();
        self.variant = variant;
        Ok(())
    }

    /// The input at `span`, or only its definitions if those make the whole `change`.
    fn part_to_remember(&self, span: Span, change: &Change) -> Span {
        let Some(end) = change.definitions_end else { return span };
        let definitions = Span::new(span.start, end);
        let input = self.transcript.input(definitions, true);
        if self.backend.outline(input, &Limits::default()).is_ok() { definitions } else { span }
    }

    /// Whether `entry` has used a definition that fails in this language. An older definition of that
    /// name must not take its place.
    fn uses_failed_definition(&self, entry: &Entry) -> bool {
        let origin = self.workspaces.iter().find(|workspace| workspace.language == entry.language);
        let Some(origin) = origin else { return false };
        let mut failed_inputs =
            entry.change.uses.iter().filter_map(|name| self.workspace().failed.get(name));
        failed_inputs.any(|input| origin.contexts.contains_key(input))
    }
}
