//! Finding out what definitions have bound, from the environment in which their body is evaluated.

use std::{any::Any, cell::Cell, rc::Rc};

use plkit_diagnostics::Span;
use plkit_values::Env;

use crate::Run;

/// Does `work`. With its result, it gives the span and the environment of the body or the hole that the
/// run reached last. That may be the hole of an earlier input, if a continuation has jumped there.
pub(crate) fn with_env_at_body<'o, V, T>(
    run: &mut Run<'o>,
    body: Span,
    work: impl FnOnce(&mut Run<'o>) -> T,
) -> (T, Option<(Span, Env<V>)>) {
    let reached = Rc::new(Cell::new(None));
    let latest = Rc::clone(&reached);
    let listener = move |span: Span, env: &dyn Any| {
        // A node that was written nowhere has the empty span at 0, and is no hole.
        let is_hole = span.start == span.end && span.start > 0;
        if span == body || is_hole {
            latest.set(env.downcast_ref::<Env<V>>().map(|env| (span, env.clone())));
        }
    };
    let outer_listener = run.env_listener.replace(Box::new(listener));
    let result = work(run);
    run.env_listener = outer_listener;
    (result, reached.take())
}
