//! Finding out what definitions have bound.
//!
//! In `val x = 1; e`, the expression `e` is the *rest*. What the definitions have bound is in the
//! environment in which the rest is evaluated. If nothing was written after the definitions, the rest
//! is a *hole*: a node with an empty span.

use std::{any::Any, cell::Cell, rc::Rc};

use plkit_diagnostics::Span;
use plkit_values::Env;

use crate::Run;

/// Does `work`, and gives the last time that it reached the expression at `rest` or any hole: the span
/// that it reached, and the environment there.
pub(crate) fn with_env_at_rest<'o, V, T>(
    run: &mut Run<'o>,
    rest: Span,
    work: impl FnOnce(&mut Run<'o>) -> T,
) -> (T, Option<(Span, Env<V>)>) {
    let reached = Rc::new(Cell::new(None));
    let latest = Rc::clone(&reached);
    let listener = move |span: Span, env: &dyn Any| {
        // A node that was written nowhere has the empty span at 0, and is no hole.
        let is_hole = span.start == span.end && span.start > 0;
        if span == rest || is_hole {
            latest.set(env.downcast_ref::<Env<V>>().map(|env| (span, env.clone())));
        }
    };
    let outer_listener = run.env_listener.replace(Box::new(listener));
    let result = work(run);
    run.env_listener = outer_listener;
    (result, reached.take())
}
