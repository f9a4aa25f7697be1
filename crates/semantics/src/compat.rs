//! Superseded items, which keep programs that were written for an earlier release working.
//!
//! A trait's methods must stand in the trait, so the superseded ones of `Observer`, `RuntimeValue` and
//! `BigStep` are at the ends of those. `notation/compat.rs` and `observer/compat.rs` support them.

use plkit_diagnostics::{Limits, Result, Span};
use plkit_syntax::{LimitChecker, Node, Tree};
use plkit_values::Env;

use crate::repl::body::with_context_at_body;
use crate::run::{track_call_site, with_errors_in};
use crate::{Observer, Outcome, ParseCache, ReplState, Run, Variant};

#[doc(hidden)]
#[deprecated = "renamed to `ParseCache`"]
pub type Reading<'s> = ParseCache<'s>;

#[doc(hidden)]
#[deprecated = "renamed to `ReplState`"]
pub type State<V> = ReplState<V>;

impl Run<'_> {
    #[doc(hidden)]
    #[deprecated = "renamed to `limit_checker`"]
    pub fn watch(&self) -> &LimitChecker {
        self.limit_checker()
    }

    #[doc(hidden)]
    #[deprecated = "use `BigStep::eval_program`"]
    pub fn at_home<F: Tree, T>(
        &mut self,
        program: &Node<F>,
        work: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        with_errors_in(program, self, work)
    }

    #[doc(hidden)]
    #[deprecated = "it is needed only with `at_home`"]
    #[inline]
    pub fn visit<F>(&mut self, node: &Node<F>, depth: usize) {
        track_call_site(node, depth, self);
    }

    #[doc(hidden)]
    #[deprecated = "use `plkit::Session`"]
    pub fn finding_scope<V, T>(
        &mut self,
        rest: Span,
        work: impl FnOnce(&mut Self) -> T,
    ) -> (T, Option<(Span, Env<V>)>) {
        with_context_at_body(self, rest, work)
    }
}

impl Variant {
    #[doc(hidden)]
    #[deprecated = "renamed to `run_cached`"]
    pub fn run_reading(
        &self,
        text: &ParseCache<'_>,
        limits: &Limits,
        observer: Option<&mut dyn Observer>,
    ) -> Outcome {
        self.run_cached(text, limits, observer)
    }
}
