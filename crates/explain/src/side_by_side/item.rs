//! Judgments and states in one shape. A derivation is one tree of items, and a trace is a row of them.

use std::hash::{DefaultHasher, Hash, Hasher};

use plkit_semantics::Formula;

use super::Cell;
use crate::layout::Layout;
use crate::line::Line;
use crate::record::CYCLE_MARK;
use crate::{Derivation, Judgment, Record, Trace};

/// A judgment with its premises, or a state.
pub(super) struct Item {
    rule: &'static str,
    formula: Formula,
    /// Its number in the run, from 1 on.
    pub(super) step: u64,
    pub(super) failure: Option<&'static str>,
    pub(super) premises: Vec<Item>,
    has_omitted_premises: bool,
    is_in_cycle: bool,
    /// A hash of what stands before the `⇒`, and one of everything, the premises too.
    goal_hash: u64,
    hash: u64,
}

/// An item at its place in a column.
pub(super) struct Placed<'i> {
    pub(super) item: &'i Item,
    pub(super) depth: usize,
    pub(super) is_folded: bool,
    pub(super) is_marked: bool,
}

impl Item {
    pub(super) fn of_derivation(derivation: &Derivation) -> Vec<Self> {
        vec![Self::of_judgment(&derivation.root, &derivation.record)]
    }

    /// The states are told apart by their formulas, or by their text if `by_text` is set.
    pub(super) fn of_trace(trace: &Trace, by_text: bool) -> Vec<Self> {
        let mut items = Vec::new();
        for state in &trace.states {
            let formula = state.depiction.formula.clone();
            let hash = if by_text { hash_of(&state.text) } else { hash_of(formula.digest()) };
            items.push(Self {
                rule: state.rule,
                formula,
                step: state.place,
                failure: None,
                premises: Vec::new(),
                has_omitted_premises: false,
                is_in_cycle: trace.record.is_in_cycle(state.place),
                goal_hash: hash,
                hash,
            });
        }
        if let (Some(last), Err(error)) = (items.last_mut(), &trace.record.outcome)
            && error.kind().is_runtime()
            && trace.record.omitted == 0
        {
            last.failure = Some(error.kind_name());
            last.hash = hash_of((last.hash, last.failure));
        }
        items
    }

    fn of_judgment(judgment: &Judgment, record: &Record) -> Self {
        let side = |index: usize| {
            let side = judgment.sides.get(index);
            side.map_or("?".into(), |side| side.depiction.formula.clone())
        };
        let formula = match judgment.relation {
            "" => side(0),
            relation => Formula::row([side(0), relation.into(), side(1)]),
        };
        let premises = judgment.premises.iter().map(|premise| Self::of_judgment(premise, record));
        let premises = Vec::from_iter(premises);
        let premise_hashes = Vec::from_iter(premises.iter().map(|premise| premise.hash));
        Self {
            rule: judgment.rule,
            goal_hash: hash_of(side(0).digest()),
            hash: hash_of((formula.digest(), judgment.failure(), premise_hashes)),
            formula,
            step: judgment.place,
            failure: judgment.failure(),
            premises,
            has_omitted_premises: judgment.omitted > 0,
            is_in_cycle: record.is_in_cycle(judgment.place),
        }
    }

    /// Whether the two are about the same expression in the same environment, or are the same state.
    pub(super) fn start_alike((one, other): (&Self, &Self)) -> bool {
        one.goal_hash == other.goal_hash
    }

    /// Whether the two also have the same premises and the same result.
    pub(super) fn are_same((one, other): (&Self, &Self)) -> bool {
        one.hash == other.hash
    }
}

impl<'i> Placed<'i> {
    pub(super) fn new(item: &'i Item, depth: usize) -> Self {
        Self { item, depth, is_folded: item.has_omitted_premises, is_marked: false }
    }

    pub(super) fn cell(self, layout: &mut Layout) -> Cell {
        let Self { item, depth, is_folded, is_marked } = self;
        let mut line = layout.line(&item.formula);
        if item.is_in_cycle {
            line = line.joined(" ", &Line::of(CYCLE_MARK));
        }
        Cell { depth, rule: item.rule, line, failure: item.failure, is_folded, is_marked }
    }
}

fn hash_of(content: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    content.hash(&mut hasher);
    hasher.finish()
}
