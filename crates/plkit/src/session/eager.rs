//! The backend of an [`Interactive`] language.
//!
//! Definitions are run like any program. What they have bound is in the environment in which the run
//! comes to their rest.

use std::{collections::HashSet, fmt::Display, rc::Rc};

use plkit_diagnostics::{Result, brief};
use plkit_semantics::{Notation, RuntimeValue, Semantics, State, View};
use plkit_syntax::{Lexicon, Node, grammar::Rule};
use plkit_values::{Memory, Stack};

use super::backend::{Change, Input, Outline, ReplBackend, ReplState, Reply};
use super::definitions::Definitions;
use crate::{Env, Interactive, Language, Limits, Name, PersistentStore, Run, Span, Store, Variant};

const MOST_BOXES_SHOWN: usize = 200;

pub(crate) struct Eager<L>(Rc<L>);

#[derive(Clone)]
struct Saved<V: Clone + 'static> {
    env: Env<V>,
    store: PersistentStore<V>,
    /// The rest of each earlier input, and the names before it. A continuation can come back to one.
    rests: Stack<(Span, Rc<[Name]>)>,
}

/// A language, and what its runs start from.
struct Resumed<L: Interactive> {
    language: Rc<L>,
    saved: Saved<L::Value>,
}

/// How a run has ended.
struct Ending<L: Interactive> {
    after: Resumed<L>,
    /// There is none if it has ended at a hole.
    value: Option<L::Value>,
    change: Change,
}

impl<L: Interactive> Eager<L> {
    pub(crate) fn new(language: L) -> Self {
        Self(Rc::new(language))
    }

    fn resumed(&self, repl_state: &ReplState) -> Resumed<L> {
        let saved = repl_state
            .as_ref()
            .and_then(|repl_state| repl_state.downcast_ref().cloned())
            .unwrap_or_else(|| {
                let State { env, memory } = self.0.initial_state();
                Saved { env, store: memory.into_store(), rests: Stack::default() }
            });
        Resumed { language: self.0.clone(), saved }
    }
}

impl<L: Interactive> ReplBackend for Eager<L> {
    fn read(&self, input: Input<'_>, limits: &Limits) -> Result<Outline> {
        let tree = Definitions::read::<L>(input, limits)?;
        Ok(Outline { is_program: !tree.has_hole(), uses: tree.whole.free_names() })
    }

    fn enter(&self, repl_state: &ReplState, input: Input<'_>, limits: &Limits) -> Reply {
        let (before, mut run) = (self.resumed(repl_state), Run::new(limits));
        let tree = match Definitions::read::<L>(input, limits) {
            Ok(tree) => tree,
            Err(error) => return error.into(),
        };
        let keeps = input.is_loaded || tree.has_hole();
        let (ending, got_to_rest) = before.run(&tree.whole, keeps.then_some(&tree), &mut run);
        let mut reply = match ending.and_then(|ending| ending.reply(&tree, keeps, &mut run)) {
            Ok(reply) => reply,
            // The definitions of a program outlive an error in its rest. They are known to end.
            Err(error) if got_to_rest => {
                let (alone, mut limits) = (tree.alone(), limits.clone());
                limits.cancel = None;
                let mut run = Run::new(&limits);
                let ending = before.run(&alone.whole, Some(&alone), &mut run).0;
                let reply = ending.and_then(|ending| ending.reply(&alone, true, &mut run));
                Reply { lines: Err(error), change: reply.ok().and_then(|reply| reply.change) }
            }
            Err(error) => error.into(),
        };
        if let Some((_, change)) = reply.change.as_mut().filter(|_| keeps && !tree.has_hole()) {
            // The rest can write to boxes, and a machine can jump back into the definitions.
            let has_part = change.uses_boxes || L::SEMANTICS != Semantics::BigStep;
            let before = input.text.get(..tree.rest.span().start.saturating_sub(input.start));
            let before = before
                .map(|text| text.trim_end_matches(|c: char| c.is_whitespace() || "({".contains(c)));
            change.definitions_end = before
                .filter(|_| reply.lines.is_err() || !has_part)
                .map(|text| input.start + text.len());
        }
        reply
    }

    fn variant(&self, repl_state: &ReplState) -> Variant {
        Variant::new(self.resumed(repl_state))
    }

    fn describe(&self, repl_state: &ReplState, names: &[Name]) -> Vec<String> {
        let (resumed, mut notation) = (self.resumed(repl_state), Notation::default());
        let State { env, memory } = resumed.state();
        let boxes = memory.boxes().take(MOST_BOXES_SHOWN);
        let boxes = Vec::from_iter(boxes.map(|(at, value)| (at.describe(&mut notation), value)));
        let addresses = HashSet::<_>::from_iter(boxes.iter().map(|(address, _)| address));
        let mut place = |value: Option<&L::Value>| {
            let address = value
                .map(|value| value.describe(&mut notation))
                .filter(|text| addresses.contains(text));
            address.map(|address| format!(" at {address}")).unwrap_or_default()
        };
        let mut lines = Vec::from_iter(
            names.iter().map(|name| resumed.show(name) + &place(env.get(name).as_ref())),
        );
        for (address, value) in &boxes {
            lines.push(format!("{address} ↦ {}{}", brief(value), place(Some(value))));
        }
        let more = resumed.saved.store.len() - boxes.len();
        lines.extend((more > 0).then(|| format!("… and {more} more boxes")));
        lines
    }
}

impl<L: Interactive> Resumed<L> {
    fn state(&self) -> State<L::Value> {
        State { env: self.saved.env.clone(), memory: Memory::new(self.saved.store.clone()) }
    }

    /// Runs `program`, and takes in what its `own` definitions bind. It also tells whether the run
    /// got as far as their rest.
    fn run(
        &self,
        program: &Node<L::Form>,
        own: Option<&Definitions<L::Form>>,
        run: &mut Run<'_>,
    ) -> (Result<Ending<L>>, bool) {
        let (mut state, mut saved) = (self.state(), self.saved.clone());
        let rest = own.map_or(Span::default(), |own| own.rest.span());
        own.inspect(|own| saved.rests.push((rest, own.names().into())));
        let (value, reached) = run.finding_scope::<L::Value, _>(rest, |run| {
            self.language.resume(program, &mut state, run)
        });
        let reached = reached.and_then(|(span, env)| {
            Some((span, env, saved.rests.iter().find(|(rest, _)| *rest == span)?.1.clone()))
        });
        let (uses_boxes, rewrites) = (state.memory.version().0 > 0, state.memory.has_rewritten());
        let mut change = Change { uses_boxes, rewrites, ..Change::default() };
        if let Some((_, env, names)) = &reached {
            for (name, value) in names.iter().filter_map(|name| Some((name, env.get(name)?))) {
                saved.env = saved.env.bind(name, value);
                change.defines.push(name.clone());
            }
        }
        saved.store = state.memory.into_store();
        let at_hole = reached.as_ref().is_some_and(|(span, ..)| span.start == span.end);
        let after = Self { language: self.language.clone(), saved };
        let ending =
            value.map(|value| Ending { after, value: (!at_hole).then_some(value), change });
        (ending, reached.is_some_and(|(span, ..)| span == rest))
    }

    /// `name = value`. A name may be bound to an address or a promise, so it is evaluated.
    fn show(&self, name: &Name) -> String {
        let limits = Limits::default().with_steps(1_000);
        let value = L::parse(name, &limits).and_then(|variable| {
            self.language.resume(&variable, &mut self.state(), &mut Run::new(&limits))
        });
        let value = value.ok().or_else(|| self.saved.env.get(name));
        format!("{name} = {}", value.as_ref().map(brief).unwrap_or_default())
    }
}

impl<L: Interactive> Ending<L> {
    fn reply(self, tree: &Definitions<L::Form>, keeps: bool, run: &mut Run<'_>) -> Result<Reply> {
        let Self { after, value, mut change } = self;
        let mut lines = Vec::from_iter(change.defines.iter().map(|name| after.show(name)));
        lines.extend(value.map(|value| run.print(&value, tree.whole.span())).transpose()?);
        if change.defines.is_empty() && !change.rewrites {
            return Ok(Reply { lines: Ok(lines), change: None });
        }
        change.uses = tree.whole.free_names();
        change.frame = if keeps { tree.frame() } else { Default::default() };
        if change.uses_boxes && !tree.has_hole() {
            change.frame.before +=
                &format!("({});\n", if keeps { &tree.rest } else { &tree.whole });
        }
        Ok(Reply { lines: Ok(lines), change: Some((Rc::new(after.saved), change)) })
    }
}

impl<L: Interactive> Language for Resumed<L> {
    type Form = L::Form;
    type Value = Box<dyn Display>;

    const LEXICON: Lexicon = L::LEXICON;
    const SEMANTICS: Semantics = L::SEMANTICS;

    fn name(&self) -> String {
        self.language.name()
    }

    fn grammar<'t>() -> Rule<'t, Node<L::Form>> {
        L::grammar()
    }

    fn eval(&self, program: &Node<L::Form>, run: &mut Run<'_>) -> Result<Box<dyn Display>> {
        let Ending { after, value, change } = self.run(program, None, run).0?;
        let defined = change.defines.iter().map(|name| after.show(name));
        Ok(match value {
            Some(value) => Box::new(value),
            None => Box::new(Vec::from_iter(defined).join(", ")),
        })
    }

    fn print_core(program: &Node<L::Form>, view: View, run: &mut Run<'_>) -> Result<String> {
        L::print_core(program, view, run)
    }
}
