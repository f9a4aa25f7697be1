use crate::Span;

/// A change to a program's text that a hint is sure of, such as `*` in the place of `×`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edit {
    /// What is replaced. It is empty for an insertion.
    pub span: Span,
    /// What takes its place.
    pub replacement: String,
}

impl Edit {
    /// The edit that puts `replacement` at `span`.
    pub fn new(span: Span, replacement: impl Into<String>) -> Self {
        Self { span, replacement: replacement.into() }
    }

    /// `text` after the `edits`, which are in the order of the text. One that overlaps the one before it
    /// is passed over.
    ///
    /// ```
    /// use plkit_diagnostics::{Edit, Span};
    ///
    /// assert_eq!(Edit::apply(&[Edit::new(Span::new(2, 4), "*")], "2 × 3"), "2 * 3");
    /// ```
    pub fn apply(edits: &[Self], text: &str) -> String {
        let mut edited = String::new();
        let mut copied = 0;
        for edit in edits {
            let range = edit.span.within(text);
            let Some(kept) = text.get(copied..range.start) else { continue };
            edited += kept;
            edited += &edit.replacement;
            copied = range.end;
        }
        edited + &text[copied..]
    }
}
