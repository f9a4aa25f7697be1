//! What several translations share.

pub(crate) mod fiber_trees;
pub(crate) mod lazyrec_trees;
pub(crate) mod names;
pub(crate) mod operations;
pub(crate) mod serious;

use plkit_diagnostics::{Diagnostic, ErrorKind, Limits, Span};
use plkit_semantics::Language;
use plkit_syntax::{Node, Tree};

/// The error for the `form` at `span`, such as "a record", which the target cannot express.
pub(crate) fn untranslatable(form: &str, span: Span) -> Diagnostic {
    let detail = format!("the target language cannot express {form}");
    Diagnostic::new(ErrorKind::Syntax, detail, span).with_label("this cannot be translated")
}

/// The tree of a helper that a translation adds to a program. `text` is part of this crate.
pub(crate) fn helper<L: Language>(text: &str) -> Node<L::Form> {
    let tree = L::parse(text, &Limits::default()).expect("the tests parse every helper");
    without_spans(&tree)
}

/// A helper's own spans would point into the wrong text.
fn without_spans<F: Tree>(tree: &Node<F>) -> Node<F> {
    tree.map_children(without_spans).form().clone().into()
}
