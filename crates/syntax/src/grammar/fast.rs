//! The combinators of the fast mode. Where their counterparts in `recovery.rs` would report an
//! error, these only record that the text has one.

use std::cell::Cell;

use chumsky::prelude::{Parser, custom};
use chumsky::primitive::select_ref;
use plkit_diagnostics::Span;
use plkit_values::recurse;

use super::state::Input;
use super::{Context, IntoRule, IterParser, Rule, Suffix, building, placed, token};
use crate::{Node, Token, token::Class};

/// A cache. For a symbol or a keyword, it has a bit for each alternative that cannot start with it.
struct RuledOut<'t>([Cell<(&'t str, u64)>; 64]);

/// The first of `alternatives` that fits.
pub(super) fn committed<'t, O: 't>(alternatives: Vec<Rule<'t, O>>) -> Rule<'t, O> {
    let cache = RuledOut(std::array::from_fn(|_| Cell::default()));
    let fail = select_ref(|_: &Token, _: &mut Context<'t, '_>| None);
    custom(move |input: &mut Input<'t, '_>| {
        let at = *input.cursor().inner();
        let first = input.peek_ref();
        let mut ruled_out = first.map_or(0, |token| cache.get(token));
        if ruled_out.trailing_ones() as usize >= alternatives.len() {
            return input.parse(fail);
        }
        let state = input.state();
        state.enter(at)?;
        let start = state.place(at).start;
        let outer = state.furthest;
        let mut furthest = start;
        let mut output = None;
        for (index, alternative) in (0..).zip(&alternatives) {
            let bit = 1_u64.checked_shl(index).unwrap_or(0);
            if ruled_out & bit != 0 {
                continue;
            }
            let state = input.state();
            (state.furthest, state.had_looked_ahead) = (start, furthest > start);
            output = recurse(|| input.parse(alternative.or_not()))?;
            furthest = furthest.max(input.state().furthest);
            if output.is_some() {
                break;
            } else if input.state().furthest == start {
                ruled_out |= bit;
            }
        }
        first.into_iter().for_each(|token| cache.set(token, ruled_out));
        let state = input.state();
        state.nesting -= 1;
        state.furthest = furthest.max(outer);
        state.has_error |= output.is_none() && furthest > start;
        output.map_or_else(|| input.parse(fail), Ok)
    })
    .boxed()
}

/// `rule`, which one of the tokens `stops` must follow, or the end of the text if there are none.
pub(super) fn followed<'t, O: 't>(
    rule: impl IntoRule<'t, O>,
    stops: Vec<&'static str>,
) -> Rule<'t, O> {
    stops.iter().copied().for_each(building::record_token);
    custom(move |input: &mut Input<'t, '_>| {
        let result = input.parse(&rule);
        let is_stop = |token: &Token| stops.iter().any(|stop| token.is(stop));
        let is_followed = input.peek_ref().map_or(stops.is_empty(), is_stop);
        input.state().has_error |= result.is_err() || !is_followed;
        result
    })
    .boxed()
}

/// `keyword head keyword head … body` in a loop, so that a long row of definitions needs no stack. It
/// fails if a form that was tried before has read past the keyword, and so might fit a later one.
pub(super) fn definitions<'t, F>(
    keyword: &'static str,
    head: Rule<'t, Suffix<F>>,
    body: Rule<'t, Node<F>>,
) -> Rule<'t, F> {
    let first = select_ref(move |token: &Token, extra: &mut Context<'t, '_>| {
        (token.is(keyword) && !extra.state().had_looked_ahead).then_some(())
    });
    let later = placed(token(keyword).ignore_then(head.clone())).repeated().collect::<Vec<_>>();
    let parts = first.ignore_then(head).then(later).then(placed(body));
    let joined = parts.map(|((first, later), (body, end))| {
        let around = |body, (head, start): (Suffix<F>, Span)| Node::new(head(body), start.to(end));
        first(later.into_iter().rev().fold(body, around))
    });
    joined.boxed()
}

impl<'t> RuledOut<'t> {
    /// Equal tokens share their text, so its address tells them apart.
    #[inline]
    fn get(&self, token: &Token) -> u64 {
        let known = self.place(token).map(Cell::get);
        known
            .filter(|(text, _)| std::ptr::eq(*text, token.text()))
            .map_or(0, |(_, ruled_out)| ruled_out)
    }

    #[inline]
    fn set(&self, token: &'t Token, ruled_out: u64) {
        if let Some(place) = self.place(token) {
            place.set((token.text(), ruled_out));
        }
    }

    #[inline]
    fn place(&self, token: &Token) -> Option<&Cell<(&'t str, u64)>> {
        let index = || token.text().bytes().map(usize::from).sum::<usize>() % self.0.len();
        matches!(token.class, Class::Symbol | Class::Keyword).then(|| &self.0[index()])
    }
}
