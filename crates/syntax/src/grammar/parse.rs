//! Parsing a whole text: first in the fast mode, and again in the reporting mode if it has an error.

use chumsky::prelude::Parser;
use plkit_diagnostics::{Limit, Result};
use plkit_values::{MemoryReservation, live_bytes};

use super::Rule;
use super::building::{self, Mode};
use super::recovery::recovering;
use super::state::ParserState;
use crate::lexer::can_produce;
use crate::{LimitChecker, Node, Tokens, Tree, parse_error};

/// Without optimisation, chumsky's frames grow by more than the default stack limit allows for.
const FRAME_GROWTH: usize = if cfg!(debug_assertions) { 2 } else { 1 };

impl Tokens {
    /// Reads all the tokens by `grammar`.
    ///
    /// # Errors
    ///
    /// The first syntax error, with the further ones as its `others`, or `limit exceeded`.
    pub fn parse<'t, O: Default + 't>(&'t self, grammar: Rule<'t, O>) -> Result<O> {
        self.read(Mode::Reporting, || grammar).map(Option::unwrap_or_default)
    }

    /// Parses a tree by `grammar`, and also holds chains such as `1 + 1 + …` to the nesting limit.
    ///
    /// # Errors
    ///
    /// A syntax error, or `limit exceeded`.
    pub fn parse_tree<'t, F: Tree + Default>(
        &'t self,
        grammar: Rule<'t, Node<F>>,
    ) -> Result<Node<F>> {
        self.within_nesting(|| self.parse(grammar))
    }

    /// Parses a whole program. It builds the grammar itself, and so learns which tokens the grammar
    /// uses. Its hints name only those. It is also faster than [`parse_tree`](Self::parse_tree).
    ///
    /// # Errors
    ///
    /// A syntax error, or `limit exceeded`. It is also an error if the grammar uses a token that the
    /// lexicon lacks.
    pub fn parse_program<'t, F: Tree + Default>(
        &'t self,
        grammar: impl Fn() -> Rule<'t, Node<F>>,
    ) -> Result<Node<F>> {
        self.within_nesting(|| match self.read(Mode::Fast, &grammar)? {
            Some(tree) => Ok(tree),
            None => self.read(Mode::Reporting, &grammar).map(Option::unwrap_or_default),
        })
    }

    fn within_nesting<F: Tree>(&self, parse: impl FnOnce() -> Result<Node<F>>) -> Result<Node<F>> {
        let before = live_bytes();
        let tree = parse()?;
        let checker = LimitChecker::since(self.started, &self.limits);
        // A tree is no deeper than it has tokens, or nodes.
        let most_nodes = live_bytes().saturating_sub(before) / Node::<F>::LEAST_BYTES;
        if self.list.len().min(most_nodes) > checker.limits.nesting {
            let mut nodes = tree.walk().take_while(|(node, _)| checker.allows(node.span()));
            if let Some((node, _)) = nodes.find(|(_, depth)| *depth > checker.limits.nesting) {
                return Err(checker.limits.exceeded(Limit::Nesting, node.span()));
            }
        }
        checker.verdict().map(|()| tree)
    }

    /// It is `None` if the fast mode has found an error, which the reporting mode must then describe.
    fn read<'t, O: Default + 't>(
        &'t self,
        mode: Mode,
        grammar: impl FnOnce() -> Rule<'t, O>,
    ) -> Result<Option<O>> {
        let (whole, vocabulary) = building::in_mode(mode, || recovering(grammar(), Vec::new()));
        let is_impossible = |token: &&&str| !can_produce(&self.lexicon, token);
        if let Some(token) = vocabulary.tokens.iter().find(is_impossible) {
            return Err(parse_error::impossible(token));
        }
        if let Some(token) = vocabulary.not_removable {
            return Err(parse_error::not_removable(token));
        }
        let mut checker = LimitChecker::since(self.started, &self.limits);
        checker.limits.stack = checker.limits.stack.saturating_mul(FRAME_GROWTH);
        let _tokens = MemoryReservation::new(size_of_val(&self.list[..]));
        let mut state = ParserState::new(self, vocabulary, checker);
        let output = whole.parse_with_state(&self.list, &mut state).into_output();
        match mode {
            Mode::Fast => Ok(if state.finish_fast()? { output } else { None }),
            Mode::Reporting => state.finish().map(|()| output),
        }
    }
}
