//! Whether a program has only one error.

use plkit_diagnostics::{ErrorKind, Limits, Span};
use plkit_semantics::Variant;
use plkit_syntax::{Node, Tree};

use crate::probes::fill;
use crate::{Generate, test_limits};

/// Evaluates `e` for its effects, and then gives `v`. A language that cannot read this is taken to
/// have no effects.
const SEQUENCE: &str = "(z => v)(e)";

/// An error is the only one if a simple value in the place that it points at mends the program.
pub(crate) fn has_one_error<L: Generate>(reference: &Variant, source: &str) -> bool {
    let (limits, run) = (Limits::default(), |source: &str| reference.run(source, &test_limits()));
    let Err(error) = run(source) else { return false };
    // Nothing is evaluated before a type error or a syntax error.
    if error.kind() == ErrorKind::Type {
        return true;
    }
    let Ok(program) = L::parse(source, &limits) else { return true };
    let is_mended_at = |span| {
        let mut values = L::SIMPLEST.iter().flat_map(|text| L::parse(text, &limits));
        values.any(|value| {
            let run_with = |new: &Node<L::Form>| run(&replace(&program, span, new).to_string());
            // The replaced part may have an effect that causes a second error. In
            // `val b = Box(0); b.set(b)(0 + b.get)`, the sum fails only after the callee has run.
            let kind_after_effects = after_effects::<L>(&program, span, &value)
                .and_then(|sequence| run_with(&sequence).err())
                .map(|second| second.kind());
            run_with(&value).is_ok() && kind_after_effects.is_none_or(|kind| kind == error.kind())
        })
    };

    // No simple value has the right arity or length. If all else in its form is sound, that may go.
    let is_about_size = matches!(
        error.kind(),
        ErrorKind::NotAFunction | ErrorKind::WrongNumberOfArguments | ErrorKind::IndexOutOfRange
    );
    let is_culprit = |node: &Node<L::Form>| node.span() == error.span();
    let is_sound = |node: &Node<L::Form>| is_culprit(node) || run(&node.to_string()).is_ok();
    let form = program
        .walk()
        .map(|(node, _)| node)
        .find(|parent| parent.children().iter().any(is_culprit));
    is_mended_at(error.span())
        || form.is_some_and(|parent| {
            is_about_size && parent.children().iter().all(is_sound) && is_mended_at(parent.span())
        })
}

/// An expression that evaluates the part of `program` at `span`, and then gives `value`.
fn after_effects<L: Generate>(
    program: &Node<L::Form>,
    span: Span,
    value: &Node<L::Form>,
) -> Option<Node<L::Form>> {
    let (part, _) = program.walk().find(|(node, _)| node.span() == span)?;
    let sequence = L::parse(SEQUENCE, &Limits::default()).ok()?;
    Some(fill(&sequence, &[("e", &part), ("v", value)]))
}

fn replace<F: Tree>(tree: &Node<F>, span: Span, value: &Node<F>) -> Node<F> {
    match tree.span() {
        own if own == span => value.clone(),
        own if own.surrounds(span) => tree.map_children(|child| replace(child, span, value)),
        _ => tree.clone(),
    }
}
