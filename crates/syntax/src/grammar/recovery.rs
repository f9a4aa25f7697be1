//! Error recovery: giving up on a part of the text at its first error, and parsing on after that part.

use chumsky::prelude::{Parser, any, choice, custom, end};
use plkit_values::recurse;

use super::state::Input;
use super::{IntoRule, Rule, building, fast, token};

/// `rule`, whose failure past its first token is final. Use it on an item that is repeated.
pub fn committed<'t, O: 't>(rule: impl IntoRule<'t, O>) -> Rule<'t, O> {
    if building::is_fast() {
        return fast::committed(vec![rule.boxed()]);
    }
    custom(move |input: &mut Input<'t, '_>| {
        let start = *input.cursor().inner();
        input.state().enter(start)?;
        let result = recurse(|| input.parse(&rule));
        input.state().nesting -= 1;
        result
    })
    // This sets aside the error of any alternative that was tried before. `custom` would otherwise
    // take that for the error of `rule`, and move it to where `rule` starts.
    .map_err_with_state(|error, read, state| {
        if error.span().start > read.start && state.failure.is_none() {
            state.failure = Some(error.clone());
        }
        error
    })
    .boxed()
}

/// `rule`, which one of the tokens `stops` must follow, or the end of the text if there are none.
/// On an error it reports it, skips to such a token, and gives a stand-in.
pub(super) fn recovering<'t, O: Default + 't>(
    rule: impl IntoRule<'t, O>,
    stops: Vec<&'static str>,
) -> Rule<'t, O> {
    if building::is_fast() {
        return fast::followed(rule, stops);
    }
    let stop = match stops[..] {
        [] => end().boxed(),
        _ => choice(Vec::from_iter(stops.iter().copied().map(token))).rewind().boxed(),
    };
    let rule = rule.then_ignore(stop);
    custom(move |input: &mut Input<'t, '_>| {
        let start = input.save();
        let result = input.parse(&rule);
        let error = match (input.state().failure.take(), result) {
            (None, Ok(output)) => return Ok(output),
            (Some(error), _) | (None, Err(error)) => error,
        };
        let length = input.state().recover(*start.cursor().inner(), error, &stops)?;
        input.rewind(start);
        input.check(any().repeated().exactly(length)).map(|()| O::default())
    })
    .boxed()
}
