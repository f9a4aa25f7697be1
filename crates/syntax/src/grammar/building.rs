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

/// What building a grammar has shown about its tokens.
#[derive(Debug, Default)]
pub(crate) struct Vocabulary {
    /// The tokens that the grammar asks for, once for each place.
    pub(crate) tokens: Vec<&'static str>,
    /// The tokens whose inherited forms were left out.
    pub(crate) left_out: Vec<&'static str>,
    /// A token whose form was to be left out, but by which no form is known.
    pub(super) not_removable: Option<&'static str>,
}

struct Building {
    mode: Mode,
    vocabulary: Vocabulary,
}

thread_local! {
    static BUILDING: RefCell<Option<Building>> = const { RefCell::new(None) };
}

/// The parser that `build` makes in `mode`, and the tokens that it uses.
pub(super) fn in_mode<T>(mode: Mode, build: impl FnOnce() -> T) -> (T, Vocabulary) {
    let outer = BUILDING.replace(Some(Building { mode, vocabulary: Vocabulary::default() }));
    let parser = build();
    let finished = BUILDING.replace(outer);
    (parser, finished.map(|building| building.vocabulary).unwrap_or_default())
}

/// Whether a grammar is being built for the fast mode.
pub(super) fn is_fast() -> bool {
    BUILDING.with_borrow(|building| matches!(building, Some(Building { mode: Mode::Fast, .. })))
}

/// Records that the grammar which is being built uses `token`.
pub(super) fn record_token(token: &'static str) {
    with_vocabulary(|vocabulary| vocabulary.tokens.push(token));
}

/// Records that so many `places` which used `token` are no longer a part of the grammar.
pub(super) fn forget_token(token: &str, places: usize) {
    with_vocabulary(|vocabulary| {
        vocabulary.tokens.extract_if(.., |used| *used == token).take(places).for_each(drop);
    });
}

/// Records that the forms which are known by `token` were to be left out, and whether there were any.
pub(super) fn record_removal(token: &'static str, has_removed_any: bool) {
    with_vocabulary(|vocabulary| {
        if has_removed_any {
            vocabulary.left_out.push(token);
        } else if vocabulary.tokens.contains(&token) && !vocabulary.left_out.contains(&token) {
            vocabulary.not_removable = Some(token);
        }
    });
}

fn with_vocabulary(change: impl FnOnce(&mut Vocabulary)) {
    BUILDING.with_borrow_mut(|building| {
        if let Some(building) = building {
            change(&mut building.vocabulary);
        }
    });
}
