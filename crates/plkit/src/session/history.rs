//! The inputs that have changed something, and which of them an expression depends on.

use std::collections::{BTreeSet, HashMap, HashSet};

use plkit_syntax::Lexicon;

use crate::{Name, Span};
use plkit_semantics::internal::Change;

pub(super) struct Entry {
    /// As much of the input as it takes to make the change.
    pub(super) span: Span,
    pub(super) is_loaded: bool,
    /// The language that it was written in.
    pub(super) language: &'static str,
    pub(super) lexicon: Lexicon,
    pub(super) change: Change,
}

/// The entries that can affect an expression that `uses` these names, under any scoping.
pub(super) fn needed<'h>(history: &[&'h Entry], uses: BTreeSet<Name>) -> Vec<&'h Entry> {
    // `uses` has only variables, so it does not tell which declarations of types are needed.
    if history.iter().any(|entry| entry.change.may_define_types) {
        return history.to_vec();
    }
    let mut definers = HashMap::<&Name, Vec<&Entry>>::new();
    for entry in history {
        entry.change.defines.iter().for_each(|name| definers.entry(name).or_default().push(entry));
    }
    // A box may have been written under any name.
    let mut writers =
        Vec::from_iter(history.iter().copied().filter(|entry| entry.change.writes_old_box));
    let mut names = HashSet::new();
    let mut waiting = Vec::from_iter(&uses);
    let mut seen = HashSet::new();
    let mut has_boxes = false;
    while let Some(name) = waiting.pop() {
        names.insert(name);
        let mut entries = definers.remove(name).unwrap_or_default();
        if entries.iter().any(|entry| entry.change.uses_boxes) {
            has_boxes = true;
            entries.append(&mut writers);
        }
        entries.retain(|entry| seen.insert(entry.span));
        waiting.extend(entries.iter().flat_map(|entry| &entry.change.uses));
    }

    // A definition that is hidden before anything is looked up does not count.
    let mut hidden = HashSet::new();
    let mut is_needed = |change: &'h Change| {
        let is_seen = |name| names.contains(name) && !hidden.contains(name);
        let is_needed = change.defines.iter().any(is_seen) || has_boxes && change.writes_old_box;
        hidden.extend(&change.defines);
        if is_needed && !change.uses.is_empty() {
            hidden = HashSet::new();
        }
        is_needed
    };
    let mut needed =
        Vec::from_iter(history.iter().rev().copied().filter(|entry| is_needed(&entry.change)));
    needed.reverse();
    needed
}
