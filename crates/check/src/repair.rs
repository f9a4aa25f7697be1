//! Whether a program has only one error.

use plkit_diagnostics::{ErrorKind, Limits, Span};
use plkit_semantics::Variant;
use plkit_syntax::{Node, Tree};

use crate::{Generate, test_limits};

/// An error is the only one if a simple value in the place that it points at mends the program.
pub(crate) fn has_one_error<L: Generate>(reference: &Variant, source: &str) -> bool {
    let (limits, run) = (Limits::default(), |source: &str| reference.run(source, &test_limits()));
    let Err(error) = run(source) else { return false };
    // Nothing is evaluated before a syntax error.
    let Ok(program) = L::parse(source, &limits) else { return true };
    let is_mended_at = |span| {
        let mut values = L::SIMPLEST.iter().flat_map(|text| L::parse(text, &limits));
        values.any(|value| run(&replace(&program, span, &value).to_string()).is_ok())
    };

    // No simple value has the right arity or length. If all else in its form is sound, that may go.
    let is_about_size = matches!(
        error.kind(),
        ErrorKind::NotAFunction | ErrorKind::WrongNumberOfArguments | ErrorKind::IndexOutOfRange
    );
    let is_culprit = |node: &Node<L::Form>| node.span() == error.span();
    let is_sound = |node: &Node<L::Form>| is_culprit(node) || run(&node.to_string()).is_ok();
    let form = program.walk().map(|(node, _)| node).find(|it| it.children().iter().any(is_culprit));
    is_mended_at(error.span())
        || form.is_some_and(|it| {
            is_about_size && it.children().iter().all(is_sound) && is_mended_at(it.span())
        })
}

fn replace<F: Tree>(tree: &Node<F>, span: Span, value: &Node<F>) -> Node<F> {
    match tree.span() {
        own if own == span => value.clone(),
        own if own.surrounds(span) => tree.map_children(|child| replace(child, span, value)),
        _ => tree.clone(),
    }
}
