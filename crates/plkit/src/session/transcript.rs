//! The text of a session. Its inputs follow one another, so that one span tells both which input it
//! is in and where.

use std::iter::once;

use crate::{Diagnostic, Source, Span};
use plkit_semantics::internal::Input;

pub(super) const TYPED: &str = "<repl>";

#[derive(Default)]
pub(super) struct Transcript {
    text: String,
    /// The inputs that came from files, with the names of those.
    files: Vec<(Span, String)>,
}

/// A few inputs, as a text of their own.
pub(super) struct Listing {
    pub(super) source: Source,
    /// Where each is in the transcript, and where it starts here.
    parts: Vec<(Span, usize)>,
}

impl Transcript {
    pub(super) fn text(&self) -> &str {
        &self.text
    }

    pub(super) fn record(&mut self, source: &Source) -> Span {
        let span = Span::new(self.text.len(), self.text.len() + source.text().len());
        self.text += source.text();
        self.text.push('\n');
        if source.name() != TYPED {
            self.files.push((span, source.name().into()));
        }
        span
    }

    pub(super) fn input(&self, span: Span, is_loaded: bool) -> Input<'_> {
        Input { text: &self.text[span.start..span.end], start: span.start, is_loaded }
    }

    /// The input at `span` with blanks for all before it, for what can only read a whole text.
    pub(super) fn isolate(&self, span: Span) -> Source {
        Source::new(TYPED, &(" ".repeat(span.start) + self.input(span, false).text))
    }

    pub(super) fn listing(&self, name: &str, inputs: impl IntoIterator<Item = Span>) -> Listing {
        let mut text = String::new();
        let mut parts = Vec::new();
        for span in inputs {
            if !text.is_empty() && !text.ends_with('\n') {
                text.push('\n');
            }
            parts.push((span, text.len()));
            text += self.input(span, false).text;
        }
        Listing { source: Source::new(name, &text), parts }
    }

    pub(super) fn locate(&self, error: &Diagnostic) -> (Diagnostic, Source) {
        let listing = match self.files.iter().find(|(span, _)| span.surrounds(error.span())) {
            Some((span, name)) => self.listing(name, [*span]),
            None => {
                let files = || self.files.iter().map(|(span, _)| span);
                let starts = once(0).chain(files().map(|span| span.end + 1));
                let ends = files().map(|span| span.start).chain([self.text.len()]);
                self.listing(TYPED, starts.zip(ends).map(|(start, end)| Span::new(start, end)))
            }
        };
        (error.clone().with_places(&|span| listing.place(span)), listing.source)
    }
}

impl Listing {
    /// Where a `span` of the transcript is here.
    pub(super) fn place(&self, span: Span) -> Option<Span> {
        let before = self.parts.partition_point(|(part, _)| part.start <= span.start);
        let (part, start) = self.parts[..before].last().filter(|(part, _)| part.surrounds(span))?;
        Some(Span::new(span.start - part.start + start, span.end - part.start + start))
    }
}
