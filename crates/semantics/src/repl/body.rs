//! Finding out what definitions have bound, from the context of their body: the environment `σ` in
//! which it is evaluated, or the `Γ` in which it is checked.

use std::{any::Any, cell::Cell, rc::Rc};

use plkit_diagnostics::Span;

use crate::Run;

/// Does `work`. With its result, it gives the span and the context of the body or the hole that the
/// run reached last. That may be the hole of an earlier input, if a continuation has jumped there.
pub(crate) fn with_context_at_body<'o, Context: Clone + 'static, T>(
    run: &mut Run<'o>,
    body: Span,
    work: impl FnOnce(&mut Run<'o>) -> T,
) -> (T, Option<(Span, Context)>) {
    let reached = Rc::new(Cell::new(None));
    let latest = Rc::clone(&reached);
    let listener = move |span: Span, context: &dyn Any| {
        // A node that was written nowhere has the empty span at 0, and is no hole.
        let is_hole = span.start == span.end && span.start > 0;
        if span == body || is_hole {
            latest.set(context.downcast_ref::<Context>().map(|context| (span, context.clone())));
        }
    };
    let outer_listener = run.env_listener.replace(Box::new(listener));
    let result = work(run);
    run.env_listener = outer_listener;
    (result, reached.take())
}
