use std::{fmt, ops::Range};

use crate::{is_line_break, pad};

/// A range of bytes in a program's text.
///
/// ```
/// let position = plkit_diagnostics::Span::new(11, 12).position("val x = 1;\nx + 2");
/// assert_eq!(position.to_string(), "2:1");
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Span {
    /// The offset of the first byte.
    pub start: usize,
    /// The offset just past the last byte.
    pub end: usize,
}

/// A place as an editor shows it. CRLF, and any other line break of Unicode, ends a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    /// The line, from 1.
    pub line: usize,
    /// The character in that line, from 1.
    pub column: usize,
}

impl Span {
    /// The bytes from `start` up to `end`.
    pub fn new(start: usize, end: usize) -> Self {
        Self { start, end }
    }

    /// The span from the start of this one to the end of `last`.
    pub fn to(self, last: Self) -> Self {
        Self::new(self.start, last.end)
    }

    /// Whether all of `inner` lies in this span.
    pub fn surrounds(self, inner: Self) -> bool {
        self.start <= inner.start && inner.end <= self.end
    }

    /// The nearest range that `source` can be sliced by, even if the span is from another text.
    pub fn within(self, source: &str) -> Range<usize> {
        let start = source.floor_char_boundary(self.start);
        start..source.floor_char_boundary(self.end).max(start)
    }

    /// Where the span starts in `source`.
    pub fn position(self, source: &str) -> Position {
        let before = source[..self.within(source).start].trim_start_matches('\u{feff}');
        let line_ends = before.matches(is_line_break).count() - before.matches("\r\n").count();
        let column = before.chars().rev().take_while(|c| !is_line_break(*c)).count();
        Position { line: line_ends + 1, column: column + 1 }
    }
}

impl Position {
    /// The position at the end of `text`, which starts here. Counting on from one place to the next keeps
    /// the positions of many places linear.
    #[doc(hidden)]
    pub fn after(self, text: &str) -> Self {
        text.chars().fold(self, |at, character| match is_line_break(character) {
            true => Self { line: at.line + 1, column: 1 },
            false => Self { column: at.column + 1, ..at },
        })
    }
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        pad(f, format_args!("{}:{}", self.line, self.column))
    }
}
