//! The settings that hold while a grammar is being built.
//!
//! A chumsky parser cannot be inspected or changed once it is built, and a language's grammar is a
//! function without arguments. So a thread-local variable tells the combinators which [`Mode`] to
//! build for, and collects the tokens that the grammar uses.
//!
//! The two modes are worth this: with only the reporting mode, a correct program takes about twice
//! as long to parse.

use std::cell::RefCell;

/// A text is first parsed in the fast mode. Only if it has an error is it parsed again, to report that.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mode {
    /// The parser does not track what it expects, and gives up at the first error.
    Fast,
    /// The parser says what it expected, and recovers from errors.
    Reporting,
}

struct Building {
    mode: Mode,
    tokens: Vec<&'static str>,
}

thread_local! {
    static BUILDING: RefCell<Option<Building>> = const { RefCell::new(None) };
}

/// The parser that `build` makes in `mode`, and the tokens that it uses.
pub(super) fn in_mode<T>(mode: Mode, build: impl FnOnce() -> T) -> (T, Vec<&'static str>) {
    let outer = BUILDING.replace(Some(Building { mode, tokens: Vec::new() }));
    let parser = build();
    let finished = BUILDING.replace(outer);
    (parser, finished.map(|building| building.tokens).unwrap_or_default())
}

/// Whether a grammar is being built for the fast mode.
pub(super) fn is_fast() -> bool {
    BUILDING.with_borrow(|building| matches!(building, Some(Building { mode: Mode::Fast, .. })))
}

/// Records that the grammar which is being built uses `token`.
pub(super) fn record_token(token: &'static str) {
    BUILDING.with_borrow_mut(|building| {
        if let Some(building) = building {
            building.tokens.push(token);
        }
    });
}
