//! The tokens that a grammar asks for. A chumsky parser cannot be looked into, so they are noted
//! while it is being built.

use std::cell::RefCell;

thread_local! {
    static NOTED: RefCell<Option<Vec<&'static str>>> = const { RefCell::new(None) };
}

/// What `build` gives, and the tokens that it has asked for.
pub(super) fn of<T>(build: impl FnOnce() -> T) -> (T, Vec<&'static str>) {
    let outer = NOTED.replace(Some(Vec::new()));
    let built = build();
    (built, NOTED.replace(outer).unwrap_or_default())
}

pub(super) fn note(token: &'static str) {
    NOTED.with_borrow_mut(|noted| noted.iter_mut().for_each(|tokens| tokens.push(token)));
}
