//! What goes on while a grammar is built. A chumsky parser cannot be looked into or changed later, so
//! this is when its tokens are noted, and when it is made quick or careful.

use std::cell::RefCell;

/// Saying what was expected takes most of a parser's time. So a text is first read quickly, and again
/// with care only if something is wrong with it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Manner {
    /// It has no labels, and gives up at the first error.
    Quick,
    Careful,
}

thread_local! {
    static BUILDING: RefCell<Option<(Manner, Vec<&'static str>)>> = const { RefCell::new(None) };
}

/// What `build` gives in this `manner`, and the tokens that it has asked for.
pub(super) fn in_manner<T>(manner: Manner, build: impl FnOnce() -> T) -> (T, Vec<&'static str>) {
    let outer = BUILDING.replace(Some((manner, Vec::new())));
    let built = build();
    (built, BUILDING.replace(outer).map(|(_, tokens)| tokens).unwrap_or_default())
}

pub(super) fn is_quick() -> bool {
    BUILDING.with_borrow(|building| matches!(building, Some((Manner::Quick, _))))
}

pub(super) fn note(token: &'static str) {
    BUILDING
        .with_borrow_mut(|building| building.iter_mut().for_each(|(_, tokens)| tokens.push(token)));
}
