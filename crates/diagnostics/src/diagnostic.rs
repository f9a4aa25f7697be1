use std::{error::Error, fmt, iter::once};

use crate::{Edit, ErrorKind, Limit, Span, pad};

/// The result of anything that can fail because of a program.
pub type Result<T, E = Diagnostic> = std::result::Result<T, E>;

/// An error in a program: its kind, its place, and what to do about it.
///
/// `Display` gives the one-line message; [`render`](Self::render) gives the whole report.
///
/// ```
/// use plkit_diagnostics::{Diagnostic, ErrorKind, Span};
///
/// let error = Diagnostic::new(ErrorKind::NotAFunction, "`n` is 1", Span::new(0, 1))
///     .with_hint("only a function can be called");
/// assert_eq!(error.to_string(), "not a function: `n` is 1");
/// assert!(error.render("example", "n(2)").contains("example:1:1"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic(pub(crate) Box<Details>);

// Boxed so that the `Result` of every evaluation step stays small.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Details {
    kind: ErrorKind,
    kind_name: &'static str,
    detail: String,
    span: Span,
    pub(crate) limit: Option<Limit>,
    label: String,
    related: Vec<(Span, String)>,
    hint: Option<String>,
    edits: Vec<Edit>,
    others: Vec<Diagnostic>,
}

impl Diagnostic {
    /// An error at `span` whose message is `kind: detail`.
    pub fn new(kind: ErrorKind, detail: impl Into<String>, span: Span) -> Self {
        Self(Box::new(Details {
            kind,
            kind_name: kind.name(),
            detail: detail.into(),
            span,
            limit: None,
            label: "here".into(),
            related: Vec::new(),
            hint: None,
            edits: Vec::new(),
            others: Vec::new(),
        }))
    }

    /// An error at `span` of a kind that only your language has. List `kind_name` in the language's
    /// `ERROR_KINDS`, so that case files and `check` know it. Write it in lower case.
    ///
    /// ```
    /// use plkit_diagnostics::{Diagnostic, ErrorKind, Span};
    ///
    /// let error = Diagnostic::of_own_kind("match error", "no case fits `Leaf`", Span::new(0, 4));
    /// assert_eq!(error.to_string(), "match error: no case fits `Leaf`");
    /// assert_eq!((error.kind(), error.kind_name()), (ErrorKind::Own, "match error"));
    /// ```
    pub fn of_own_kind(kind_name: &'static str, detail: impl Into<String>, span: Span) -> Self {
        let mut error = Self::new(ErrorKind::Own, detail, span);
        error.0.kind_name = kind_name;
        error
    }

    /// The end of a run that would never end. `reason` follows those words in the message.
    pub fn endless(reason: &str, span: Span) -> Self {
        let mut error =
            Self::new(ErrorKind::LimitExceeded, format!("the program never ends{reason}"), span);
        error.0.limit = Some(Limit::Endless);
        error
            .with_label("this comes round again")
            .with_hint("it has no result, whatever the limits")
    }

    /// Sets the words under the error's own place.
    pub fn with_label(mut self, label: impl Into<String>) -> Self {
        self.0.label = label.into();
        self
    }

    /// Points at one more place.
    pub fn with_related(mut self, span: Span, label: impl Into<String>) -> Self {
        self.0.related.push((span, label.into()));
        self
    }

    /// Sets the advice on how to mend the program.
    pub fn with_hint(mut self, hint: impl Into<String>) -> Self {
        self.0.hint = Some(hint.into());
        self
    }

    /// Adds the changes to the text that this error and its [`others`](Self::others) advise, in the order
    /// of the text. Give only those that cannot be mistaken.
    pub fn with_edits(mut self, edits: impl IntoIterator<Item = Edit>) -> Self {
        self.0.edits.extend(edits);
        self
    }

    /// Adds independent errors that were found in the same text.
    pub fn with_others(mut self, others: impl IntoIterator<Item = Self>) -> Self {
        self.0.others.extend(others);
        self
    }

    /// Moves the error to `span`, with no other places. It is for an error whose own places are in
    /// another text than the one that will be shown.
    pub fn moved_to(mut self, span: Span, label: impl Into<String>) -> Self {
        self.0.span = span;
        self.0.related.clear();
        self.with_label(label)
    }

    /// Moves the error to a text that was shifted or cut. `place` gives each span there, and a label
    /// for which it has none is dropped.
    pub fn with_places(mut self, place: &dyn Fn(Span) -> Option<Span>) -> Self {
        let Details { span, related, others, .. } = &mut *self.0;
        *span = place(*span).unwrap_or_default();
        *related = related.drain(..).filter_map(|(at, label)| Some((place(at)?, label))).collect();
        *others = others.drain(..).map(|other| other.with_places(place)).collect();
        self
    }

    /// What went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The words that name its kind in messages, case files and JSON, also if that is a language's own.
    pub fn kind_name(&self) -> &'static str {
        self.0.kind_name
    }

    /// The message after its kind.
    pub fn detail(&self) -> &str {
        &self.0.detail
    }

    /// The limit that was hit, if one was.
    ///
    /// ```
    /// use plkit_diagnostics::{Limit, Limits, Span};
    ///
    /// let error = Limits::default().with_steps(9).exceeded(Limit::Steps, Span::new(0, 1));
    /// assert_eq!(error.limit(), Some(Limit::Steps));
    /// ```
    pub fn limit(&self) -> Option<Limit> {
        self.0.limit
    }

    /// Every place that the report points at, each with its label. The error's own comes first.
    pub fn labels(&self) -> impl Iterator<Item = (Span, &str)> {
        once((self.0.span, self.0.label.as_str())).chain(self.related())
    }

    /// Where it went wrong. [`Span::position`] gives the line and column.
    pub fn span(&self) -> Span {
        self.0.span
    }

    /// The other places that the report points at, each with its label.
    pub fn related(&self) -> impl Iterator<Item = (Span, &str)> {
        self.0.related.iter().map(|(span, label)| (*span, label.as_str()))
    }

    /// The advice, if there is any.
    pub fn hint(&self) -> Option<&str> {
        self.0.hint.as_deref()
    }

    /// The changes to the text that this error and its [`others`](Self::others) are sure of.
    pub fn edits(&self) -> &[Edit] {
        &self.0.edits
    }

    /// The further syntax errors of the same text, in order.
    pub fn others(&self) -> &[Self] {
        &self.0.others
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        pad(f, format_args!("{}: {}", self.0.kind_name, self.0.detail))
    }
}

impl Error for Diagnostic {}
