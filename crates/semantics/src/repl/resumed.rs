//! An [`Interactive`] language together with the definitions and the boxes of earlier inputs.

use std::{fmt::Display, rc::Rc};

use plkit_diagnostics::{Limits, Result, Span, brief};
use plkit_syntax::{Lexicon, Node, grammar::Rule};
use plkit_values::{Env, Memory, Name, PersistentStore, Stack};

use super::body::with_context_at_body;
use super::definitions::Definitions;
use super::protocol::Change;
use crate::type_checker::with_type;
use crate::{Interactive, Language, ReplState, Run, Semantics, TypeChecker, View};

/// The steps that looking up a name may take, in order to show its value.
const STEPS_TO_SHOW: u64 = 1_000;

/// A language, and what its runs start from.
pub(super) struct Resumed<L: Interactive> {
    pub(super) language: Rc<L>,
    pub(super) saved: Saved<L::Form, L::Value>,
}

#[derive(Clone)]
pub(super) struct Saved<F: 'static, V: Clone + 'static> {
    pub(super) env: Env<V>,
    pub(super) store: PersistentStore<V>,
    /// In a typed language, a checker that starts from the types of the definitions.
    pub(super) type_checker: Option<TypeChecker<F>>,
    /// The body of each earlier input, and the names before it. A continuation can come back to one.
    pub(super) bodies: Stack<(Span, Rc<[Name]>)>,
}

/// A run of an input, which may have failed.
pub(super) struct Attempt<L: Interactive> {
    pub(super) result: Result<Success<L>>,
    /// Whether it got past the input's own definitions.
    pub(super) has_reached_body: bool,
}

pub(super) struct Success<L: Interactive> {
    pub(super) after: Resumed<L>,
    /// There is none if the run has ended at a hole.
    pub(super) value: Option<L::Value>,
    /// The type that is to be shown with the value.
    pub(super) printed_type: Option<String>,
    pub(super) change: Change,
}

impl<L: Interactive> Resumed<L> {
    pub(super) fn state(&self) -> ReplState<L::Value> {
        ReplState { env: self.saved.env.clone(), memory: Memory::new(self.saved.store.clone()) }
    }

    /// Checks `program` if the language has types, and runs it. `kept` is its definitions, if those are
    /// to be kept.
    pub(super) fn attempt(
        &self,
        program: &Node<L::Form>,
        kept: Option<&Definitions<L::Form>>,
        run: &mut Run<'_>,
    ) -> Attempt<L> {
        let Some(checker) = &self.saved.type_checker else {
            return self.evaluate(program, kept, run);
        };
        let checked = match kept {
            Some(definitions) => checker.check_definitions(program, definitions.body.span(), run),
            None => checker.check(program, run).map(|found| (found, checker.clone())),
        };
        let (printed_type, later_checker) = match checked {
            Ok(checked) => checked,
            Err(error) => return Attempt { result: Err(error), has_reached_body: false },
        };
        let mut attempt = self.evaluate(program, kept, run);
        if let Ok(success) = &mut attempt.result {
            success.printed_type = checker.prints_types.then_some(printed_type);
            success.after.saved.type_checker = Some(later_checker);
        }
        attempt
    }

    fn evaluate(
        &self,
        program: &Node<L::Form>,
        kept: Option<&Definitions<L::Form>>,
        run: &mut Run<'_>,
    ) -> Attempt<L> {
        let mut state = self.state();
        let mut saved = self.saved.clone();
        let mut own_body = Span::default();
        if let Some(definitions) = kept {
            own_body = definitions.body.span();
            saved.bodies.push((own_body, definitions.names().into()));
        }
        let (value, reached) = with_context_at_body::<Env<L::Value>, _>(run, own_body, |run| {
            self.language.resume(program, &mut state, run)
        });

        let (writes, _) = state.memory.version();
        let mut change = Change {
            // Making a box counts as a write.
            uses_boxes: writes > 0,
            writes_old_box: state.memory.has_rewritten(),
            ..Change::default()
        };
        saved.store = state.memory.into_store();
        let mut has_reached_body = false;
        let mut is_at_hole = false;
        if let Some((span, env)) = reached
            && let Some(names) = saved.names_before(span)
        {
            has_reached_body = span == own_body;
            is_at_hole = span.start == span.end;
            for name in names.iter() {
                let Some(bound) = env.get(name) else { continue };
                saved.env = saved.env.bind(name, bound);
                change.defines.push(name.clone());
            }
        }

        let after = Self { language: Rc::clone(&self.language), saved };
        let result = value.map(|value| {
            let value = if is_at_hole { None } else { Some(value) };
            Success { after, value, printed_type: None, change }
        });
        Attempt { result, has_reached_body }
    }

    /// `name = value`. A name may be bound to an address or to a thunk, so it is evaluated.
    pub(super) fn show(&self, name: &Name) -> String {
        let limits = Limits::default().with_steps(STEPS_TO_SHOW);
        let value = L::parse(name, &limits).and_then(|variable| {
            self.language.resume(&variable, &mut self.state(), &mut Run::new(&limits))
        });
        let value = value.ok().or_else(|| self.saved.env.get(name));
        let value = value.as_ref().map(brief).unwrap_or_default();
        match self.type_of(name, &limits) {
            Some(printed_type) => format!("{name} = {}", with_type(&value, &printed_type)),
            None => format!("{name} = {value}"),
        }
    }

    /// The type of the variable `name`, if results are shown with their types.
    fn type_of(&self, name: &Name, limits: &Limits) -> Option<String> {
        let checker = self.saved.type_checker.as_ref().filter(|checker| checker.prints_types)?;
        let variable = L::parse(name, limits).ok()?;
        checker.check(&variable, &mut Run::new(limits)).ok()
    }
}

impl<F, V: Clone> Saved<F, V> {
    /// The names that are defined before the body at `span`.
    fn names_before(&self, span: Span) -> Option<Rc<[Name]>> {
        let (_, names) = self.bodies.iter().find(|(body, _)| *body == span)?;
        Some(Rc::clone(names))
    }
}

impl<L: Interactive> Language for Resumed<L> {
    type Form = L::Form;
    type Value = Box<dyn Display>;

    const LEXICON: Lexicon = L::LEXICON;
    const SEMANTICS: Semantics = L::SEMANTICS;
    const ERROR_KINDS: &[&str] = L::ERROR_KINDS;

    fn name(&self) -> String {
        self.language.name()
    }

    fn grammar<'t>() -> Rule<'t, Node<L::Form>> {
        L::grammar()
    }

    fn type_checker(&self) -> Option<TypeChecker<L::Form>> {
        self.saved.type_checker.clone()
    }

    fn eval(&self, program: &Node<L::Form>, run: &mut Run<'_>) -> Result<Box<dyn Display>> {
        let Success { after, value, change, .. } = self.evaluate(program, None, run).result?;
        if let Some(value) = value {
            return Ok(Box::new(value));
        }
        // A continuation has jumped back into the definitions of an earlier input.
        let defined = Vec::from_iter(change.defines.iter().map(|name| after.show(name)));
        Ok(Box::new(defined.join(", ")))
    }

    fn print_core(program: &Node<L::Form>, view: View, run: &mut Run<'_>) -> Result<String> {
        L::print_core(program, view, run)
    }
}
