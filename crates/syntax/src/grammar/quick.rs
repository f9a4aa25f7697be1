//! The quick forms of the parsers that deal with errors. Where a careful one would report an error,
//! these spoil the whole reading.

use std::cell::Cell;

use chumsky::prelude::{Parser, custom};
use chumsky::primitive::select_ref;
use plkit_diagnostics::Span;
use plkit_values::recurse;

use super::recovery::Input;
use super::{Context, IntoRule, IterParser, Rule, Suffix, building, placed};
use crate::{Node, Token, token::Class};

/// For some symbols and keywords, a bit for each alternative that has turned it down without looking
/// further, and so always will.
struct Refusals<'t>([Cell<(&'t str, u64)>; 64]);

pub(super) fn token<'t>(text: &'static str) -> Rule<'t, ()> {
    select_ref(move |token: &Token, _: &mut Context<'t, '_>| token.is(text).then_some(())).boxed()
}

/// The first of `alternatives` that fits.
pub(super) fn committed<'t, O: 't>(alternatives: Vec<Rule<'t, O>>) -> Rule<'t, O> {
    let refusals = Refusals(std::array::from_fn(|_| Cell::default()));
    let fail = select_ref(|_: &Token, _: &mut Context<'t, '_>| None);
    custom(move |input: &mut Input<'t, '_>| {
        let (at, first) = (*input.cursor().inner(), input.peek_ref());
        let mut refused = first.map_or(0, |token| refusals.get(token));
        if refused.trailing_ones() as usize >= alternatives.len() {
            return input.parse(fail);
        }
        let state = input.state();
        state.enter(at)?;
        let (start, outer) = (state.place(at).start, state.furthest);
        let (mut furthest, mut output) = (start, None);
        for (index, alternative) in (0..).zip(&alternatives) {
            let bit = 1_u64.checked_shl(index).unwrap_or(0);
            if refused & bit != 0 {
                continue;
            }
            let state = input.state();
            (state.furthest, state.had_looked_ahead) = (start, furthest > start);
            output = recurse(|| input.parse(alternative.or_not()))?;
            furthest = furthest.max(input.state().furthest);
            if output.is_some() {
                break;
            } else if input.state().furthest == start {
                refused |= bit;
            }
        }
        first.into_iter().for_each(|token| refusals.set(token, refused));
        let state = input.state();
        (state.nesting, state.furthest) = (state.nesting - 1, furthest.max(outer));
        state.is_spoiled |= output.is_none() && furthest > start;
        output.map_or_else(|| input.parse(fail), Ok)
    })
    .boxed()
}

/// `rule`, which one of the tokens `stops` must follow, or the end of the text if there are none.
pub(super) fn followed<'t, O: 't>(
    rule: impl IntoRule<'t, O>,
    stops: Vec<&'static str>,
) -> Rule<'t, O> {
    stops.iter().copied().for_each(building::note);
    custom(move |input: &mut Input<'t, '_>| {
        let result = input.parse(&rule);
        let is_stop = |token: &Token| stops.iter().any(|stop| token.is(stop));
        let is_followed = input.peek_ref().map_or(stops.is_empty(), is_stop);
        input.state().is_spoiled |= result.is_err() || !is_followed;
        result
    })
    .boxed()
}

/// `keyword head keyword head … body` in a loop, so that a long row of definitions needs no stack. It
/// fails if a form that was tried before has read past the keyword, and so might fit a later one.
pub(super) fn row<'t, F>(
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

impl<'t> Refusals<'t> {
    /// Equal tokens share their text, so its address tells them apart.
    #[inline]
    fn get(&self, token: &Token) -> u64 {
        let known = self.place(token).map(Cell::get);
        known
            .filter(|(text, _)| std::ptr::eq(*text, token.text()))
            .map_or(0, |(_, refused)| refused)
    }

    #[inline]
    fn set(&self, token: &'t Token, refused: u64) {
        if let Some(place) = self.place(token) {
            place.set((token.text(), refused));
        }
    }

    #[inline]
    fn place(&self, token: &Token) -> Option<&Cell<(&'t str, u64)>> {
        let index = || token.text().bytes().map(usize::from).sum::<usize>() % self.0.len();
        matches!(token.class, Class::Symbol | Class::Keyword).then(|| &self.0[index()])
    }
}
