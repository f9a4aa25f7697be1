//! What each name in a tree refers to, for any language.

mod fresh;
mod renaming;

use std::collections::{BTreeSet, HashMap};

use plkit_diagnostics::{Limits, Result, Span};
use plkit_values::{MemoryReservation, Name};

pub use self::fresh::FreshNames;
use crate::{LimitChecker, Node, Occurrence, Role, Token, Tokens, Tree};

/// A token's own text, its place, its occurrence, and that as a row of a table.
const BYTES_TO_LIST_A_TOKEN: usize = 400;

impl<F: Tree> Node<F> {
    /// Every name in the tree with its role under static scoping, in the order of the parts.
    pub fn occurrences(&self) -> Vec<Occurrence> {
        let mut limits = Limits::default();
        limits.memory = usize::MAX;
        limits.stack = usize::MAX;
        F::occurrences(self, &LimitChecker::new(&limits))
    }

    /// The names that the tree uses where it does not bind them.
    pub fn free_names(&self) -> BTreeSet<Name> {
        self.occurrences()
            .into_iter()
            .filter(|occurrence| occurrence.role == Role::Free)
            .map(|occurrence| occurrence.name)
            .collect()
    }
}

impl Tokens {
    /// The occurrences of the tree that `parse` makes of these tokens, in the order of the text and
    /// each with its own place. Names that the parser makes up are left out.
    ///
    /// # Errors
    ///
    /// The error of `parse`, or `limit exceeded`.
    pub fn occurrences<F: Tree>(
        mut self,
        parse: impl FnOnce(&Self) -> Result<Node<F>>,
    ) -> Result<Vec<Occurrence>> {
        let checker = LimitChecker::since(self.started, &self.limits);
        let _listing = MemoryReservation::new(self.list.len() * BYTES_TO_LIST_A_TOKEN);
        checker.check(Span::default())?;
        // A tree does not keep the places of names. But if each token has its own copy of its text,
        // the address of a name in the tree tells which token it came from.
        self.list.iter_mut().for_each(|token| token.text = token.text().into());
        let place = |token: &Token| (token.text.as_ptr(), token.span);
        let places = HashMap::<_, _>::from_iter(self.list.iter().map(place));
        let tree = parse(&self)?;
        let all = F::occurrences(&tree, &checker);
        checker.verdict()?;
        let span_of = |index: usize| places.get(&all[index].name.as_ptr()).copied();

        let mut written =
            Vec::from_iter((0..all.len()).filter_map(|index| Some((span_of(index)?, index))));
        written.sort_by_key(|(span, _)| span.start);
        written.dedup_by_key(|(span, _)| *span);
        let renumber = |index: usize| {
            written.binary_search_by_key(&span_of(index)?.start, |(span, _)| span.start).ok()
        };
        let in_text = |&(span, index): &(Span, usize)| {
            let role = match all[index].role {
                Role::Binding { shadows } => Role::Binding { shadows: shadows.and_then(renumber) },
                Role::Bound { binder } => Role::of_use(renumber(binder)),
                Role::Free => Role::Free,
            };
            Occurrence { span, role, ..all[index].clone() }
        };
        Ok(written.iter().map(in_text).collect())
    }
}
