//! The REPL backend of an [`Interactive`] language. It runs definitions like any program, and keeps
//! what they have bound.

use std::{any::Any, rc::Rc};

use plkit_diagnostics::{Limits, Result, brief};
use plkit_values::{Name, Stack, Store};

use super::definitions::Definitions;
use super::protocol::{Backend, Change, Input, Outline, Reply, SavedState};
use super::resumed::{Resumed, Saved, Success};
use crate::type_checker::with_type;
use crate::{Interactive, Notation, ReplState, Run, RuntimeValue, Semantics, Variant};

const MOST_BOXES_SHOWN: usize = 200;

pub(super) struct EagerBackend<L>(Rc<L>);

impl<L: Interactive> EagerBackend<L> {
    pub(super) fn new(language: L) -> Self {
        Self(Rc::new(language))
    }

    fn resumed(&self, saved: &SavedState) -> Resumed<L> {
        let saved =
            saved.as_ref().and_then(|saved| saved.downcast_ref::<Saved<L::Form, L::Value>>());
        let saved = saved.cloned().unwrap_or_else(|| {
            let ReplState { env, memory } = self.0.initial_state();
            let type_checker = self.0.type_checker();
            Saved { env, store: memory.into_store(), type_checker, bodies: Stack::default() }
        });
        Resumed { language: Rc::clone(&self.0), saved }
    }
}

impl<L: Interactive> Backend for EagerBackend<L> {
    fn outline(&self, input: Input<'_>, limits: &Limits) -> Result<Outline> {
        let tree = Definitions::parse::<L>(input, limits)?;
        Ok(Outline { is_program: !tree.has_hole(), uses: tree.whole.free_names() })
    }

    fn enter(&self, saved: &SavedState, input: Input<'_>, limits: &Limits) -> Reply {
        let before = self.resumed(saved);
        let mut run = Run::new(limits);
        let tree = match Definitions::parse::<L>(input, limits) {
            Ok(tree) => tree,
            Err(error) => return error.into(),
        };
        let keeps_definitions = input.is_loaded || tree.has_hole();
        let attempt = before.attempt(&tree.whole, keeps_definitions.then_some(&tree), &mut run);
        let result =
            attempt.result.and_then(|success| reply(success, &tree, keeps_definitions, &mut run));
        let mut reply = match result {
            Ok(reply) => reply,
            // The definitions of a program outlive an error in its body.
            Err(error) if attempt.has_reached_body => {
                Reply { lines: Err(error), change: change_without_body(&before, &tree, limits) }
            }
            Err(error) => error.into(),
        };

        if let Some((_, change)) = &mut reply.change
            && keeps_definitions
            && !tree.has_hole()
        {
            // The body can write to boxes, and a machine can jump back into the definitions.
            let body_may_matter = change.uses_boxes || L::SEMANTICS != Semantics::BigStep;
            if reply.lines.is_err() || !body_may_matter {
                change.definitions_end = end_of_definitions(input, tree.body.span().start);
            }
        }
        reply
    }

    fn variant(&self, saved: &SavedState) -> Variant {
        Variant::new(self.resumed(saved))
    }

    fn describe(&self, saved: &SavedState, names: &[Name]) -> Vec<String> {
        let resumed = self.resumed(saved);
        let ReplState { env, memory } = resumed.state();
        let boxes = Vec::from_iter(memory.boxes().take(MOST_BOXES_SHOWN));
        let addresses = Vec::from_iter(boxes.iter().map(|(address, _)| address_name(address.0)));
        let mut notation = Notation::default();
        // The words ` at a₁`, for a value that a judgment shows as one of those addresses.
        let mut address_of = |value: &L::Value| {
            let shown = notation.show(&|notation| value.depict(notation));
            if addresses.contains(&shown) { format!(" at {shown}") } else { String::new() }
        };

        let mut lines = Vec::new();
        for name in names {
            let address = env.get(name).as_ref().map(&mut address_of).unwrap_or_default();
            lines.push(resumed.show(name) + &address);
        }
        for (address, content) in &boxes {
            let name = address_name(address.0);
            lines.push(format!("{name} ↦ {}{}", brief(content), address_of(content)));
        }
        let left_out = resumed.saved.store.len() - boxes.len();
        if left_out > 0 {
            lines.push(format!("… and {left_out} more boxes"));
        }
        lines
    }
}

/// The lines to show for a run of `tree`, and what it has changed.
fn reply<L: Interactive>(
    success: Success<L>,
    tree: &Definitions<L::Form>,
    keeps_definitions: bool,
    run: &mut Run<'_>,
) -> Result<Reply> {
    let Success { after, value, printed_type, mut change } = success;
    let mut lines = Vec::from_iter(change.defines.iter().map(|name| after.show(name)));
    if let Some(value) = value {
        let value = run.print(&value, tree.whole.span())?;
        lines.push(match printed_type {
            Some(printed_type) => with_type(&value, &printed_type),
            None => value,
        });
    }
    // The definition of a type binds no variable, and changes only `Γ`.
    change.may_define_types = keeps_definitions && after.saved.type_checker.is_some();
    if change.defines.is_empty() && !change.writes_old_box && !change.may_define_types {
        return Ok(Reply { lines: Ok(lines), change: None });
    }

    change.uses = tree.whole.free_names();
    if keeps_definitions {
        change.context = tree.context();
    }
    if change.uses_boxes && !tree.has_hole() {
        let effect = if keeps_definitions { &tree.body } else { &tree.whole };
        change.context.before += &format!("({effect});\n");
    }
    Ok(Reply { lines: Ok(lines), change: Some((Rc::new(after.saved), change)) })
}

/// Runs only the definitions of `tree`. They are known to end, so this cannot be cancelled.
fn change_without_body<L: Interactive>(
    before: &Resumed<L>,
    tree: &Definitions<L::Form>,
    limits: &Limits,
) -> Option<(Rc<dyn Any>, Change)> {
    let definitions = tree.without_body();
    let mut limits = limits.clone();
    limits.cancel = None;
    let mut run = Run::new(&limits);
    let success = before.attempt(&definitions.whole, Some(&definitions), &mut run).result.ok()?;
    reply(success, &definitions, true, &mut run).ok()?.change
}

/// Where the text before `body_start` ends, without the brackets that open around the body.
fn end_of_definitions(input: Input<'_>, body_start: usize) -> Option<usize> {
    let text = input.text.get(..body_start.saturating_sub(input.start))?;
    let is_before_body = |character: char| character.is_whitespace() || "({".contains(character);
    Some(input.start + text.trim_end_matches(is_before_body).len())
}

fn address_name(index: usize) -> String {
    Notation::subscripted('a', index + 1)
}
