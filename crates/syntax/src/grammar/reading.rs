//! Reading a whole text: quickly, and again with care if it has an error.

use chumsky::prelude::Parser;
use plkit_diagnostics::{Limit, Result};
use plkit_values::{Charge, live_bytes};

use super::Rule;
use super::building::{self, Manner};
use super::recovery::{State, recovering};
use crate::lexer::can_produce;
use crate::{Node, Tokens, Tree, Watch, parse_error};

/// Without optimisation, chumsky's frames grow by more than the default stack limit allows for.
const FRAME_GROWTH: usize = if cfg!(debug_assertions) { 2 } else { 1 };

impl Tokens {
    /// Reads all the tokens by `grammar`. The error has the others of the text with it.
    pub fn parse<'t, O: Default + 't>(&'t self, grammar: Rule<'t, O>) -> Result<O> {
        self.read(Manner::Careful, || grammar).map(Option::unwrap_or_default)
    }

    /// Like [`parse`](Self::parse), and also holds chains such as `1 + 1 + …` to the nesting limit.
    pub fn parse_tree<'t, F: Tree + Default>(
        &'t self,
        grammar: Rule<'t, Node<F>>,
    ) -> Result<Node<F>> {
        self.within_nesting(|| self.parse(grammar))
    }

    /// Like [`parse_tree`](Self::parse_tree). It builds the grammar itself, and so learns which
    /// tokens there are. Advice names only those, and one that the lexicon lacks is an error.
    pub fn parse_program<'t, F: Tree + Default>(
        &'t self,
        grammar: impl Fn() -> Rule<'t, Node<F>>,
    ) -> Result<Node<F>> {
        self.within_nesting(|| match self.read(Manner::Quick, &grammar)? {
            Some(tree) => Ok(tree),
            None => self.read(Manner::Careful, &grammar).map(Option::unwrap_or_default),
        })
    }

    fn within_nesting<F: Tree>(&self, parse: impl FnOnce() -> Result<Node<F>>) -> Result<Node<F>> {
        let (before, tree) = (live_bytes(), parse()?);
        let watch = Watch::since(self.started, &self.limits);
        // A tree is no deeper than it has tokens, or nodes.
        let most_nodes = live_bytes().saturating_sub(before) / Node::<F>::LEAST_BYTES;
        if self.list.len().min(most_nodes) > watch.limits.nesting {
            let mut nodes = tree.walk().take_while(|(node, _)| watch.allows(node.span()));
            if let Some((node, _)) = nodes.find(|(_, depth)| *depth > watch.limits.nesting) {
                return Err(watch.limits.exceeded(Limit::Nesting, node.span()));
            }
        }
        watch.verdict().map(|()| tree)
    }

    /// It is `None` if the text is for a careful reading.
    fn read<'t, O: Default + 't>(
        &'t self,
        manner: Manner,
        grammar: impl FnOnce() -> Rule<'t, O>,
    ) -> Result<Option<O>> {
        let (whole, vocabulary) = building::in_manner(manner, || recovering(grammar(), Vec::new()));
        if let Some(token) = vocabulary.iter().find(|token| !can_produce(&self.lexicon, token)) {
            return Err(parse_error::impossible(token));
        }
        let mut watch = Watch::since(self.started, &self.limits);
        watch.limits.stack = watch.limits.stack.saturating_mul(FRAME_GROWTH);
        let _tokens = Charge::new(size_of_val(&self.list[..]));
        let mut state = State::new(self, vocabulary, watch);
        let output = whole.parse_with_state(&self.list, &mut state).into_output();
        match manner {
            Manner::Quick => Ok(if state.finish_quickly()? { output } else { None }),
            Manner::Careful => state.finish().map(|()| output),
        }
    }
}
