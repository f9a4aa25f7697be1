//! The part of a source that a report shows, made safe for ariadne and for a terminal.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::text::stand_in;
use crate::{Span, is_line_break};

/// A line of up to this many bytes is shown whole, and a longer one as windows.
const WHOLE_LINE: usize = 160;
/// The bytes that a window shows on each side of an underline.
const MARGIN: usize = 30;
/// The longest underline in a window.
const UNDERLINE: usize = 50;

/// The labelled lines of a source. All others are blank, which keeps the numbering: ariadne's
/// own line offset does not reach its margin.
pub(crate) struct Excerpt {
    pub(crate) text: String,
    /// Each span's underline, in characters of `text`.
    pub(crate) underlines: Vec<Range<usize>>,
    length: usize,
}

impl Excerpt {
    pub(crate) fn new(source: &str, spans: &[Span]) -> Self {
        let mut lines = BTreeMap::<usize, Vec<(usize, Range<usize>)>>::new();
        for (index, span) in spans.iter().enumerate() {
            let marks = lines.entry(span.position(source).line).or_default();
            marks.push((index, span.within(source)));
        }
        let underlines = vec![0..0; spans.len()];
        let mut excerpt = Self { text: String::new(), underlines, length: 0 };
        let mut current = 1;
        for (line, mut marks) in lines {
            (current..line).for_each(|_| excerpt.push('\n'));
            current = line;
            marks.sort_by_key(|(_, range)| range.start);
            excerpt.push_line(source, &marks);
        }
        excerpt
    }

    /// Copies the line that holds `marks`. A mark that goes on past the line stops at its end.
    fn push_line(&mut self, source: &str, marks: &[(usize, Range<usize>)]) {
        let line = line_around(source, marks[0].1.start);
        let whole = line.len() <= WHOLE_LINE;
        let longest = if whole { WHOLE_LINE } else { UNDERLINE };
        let end_of = |mark: &Range<usize>| mark.end.min(mark.start + longest).max(mark.start + 1);
        let in_window = |offset: usize, mark: &Range<usize>| {
            (mark.start.saturating_sub(MARGIN)..end_of(mark) + MARGIN).contains(&offset)
        };
        let characters = source[line.clone()].char_indices().map(|(at, c)| (line.start + at, c));
        // A mark at the very end of the line needs a blank to stand under.
        let blank = marks.iter().any(|(_, mark)| mark.start == line.end).then_some((line.end, ' '));
        let mut in_gap = false;
        for (offset, character) in characters.chain(blank) {
            if !whole && !marks.iter().any(|(_, mark)| in_window(offset, mark)) {
                if !std::mem::replace(&mut in_gap, true) {
                    self.push('…');
                }
                continue;
            }
            in_gap = false;
            for (index, mark) in marks {
                if offset == mark.start {
                    self.underlines[*index].start = self.length;
                }
                if (mark.start..end_of(mark)).contains(&offset) {
                    self.underlines[*index].end = self.length + 1;
                }
            }
            self.push(if character == '\t' { character } else { stand_in(character) });
        }
    }

    fn push(&mut self, character: char) {
        self.text.push(character);
        self.length += 1;
    }
}

fn line_around(source: &str, offset: usize) -> Range<usize> {
    let start = source[..offset].trim_end_matches(|c| !is_line_break(c)).len();
    let end = source[offset..].find(is_line_break).map_or(source.len(), |length| offset + length);
    start..end
}
