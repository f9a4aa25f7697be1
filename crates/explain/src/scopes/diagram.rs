//! A program on a grid of characters, with an arrow from each bound name to its binding.

use plkit_diagnostics::{is_invisible, is_line_break, printable};
use plkit_syntax::Role;

use super::Scopes;

/// The rows of a program that are drawn.
const MOST_ROWS: usize = 400;
/// How far an arrow within a row rises, as a share of the room between two rows: at least, and at most.
const LOWEST_ARCH: f64 = 0.35;
const HIGHEST_ARCH: f64 = 0.95;
/// The columns over which an arrow reaches its full height.
const WIDE_ARCH: f64 = 40.0;

pub(crate) struct Diagram {
    pub(crate) rows: Vec<String>,
    pub(crate) marks: Vec<Mark>,
    /// The rows that are not drawn.
    pub(crate) omitted_rows: usize,
}

/// A name in the program.
#[derive(Clone, Copy)]
pub(crate) struct Mark {
    pub(crate) row: usize,
    pub(crate) column: usize,
    pub(crate) length: usize,
    /// A binder in it is an index of the marks.
    pub(crate) role: Role,
    pub(crate) is_undecided: bool,
}

/// The sizes of a renderer, in its own unit.
#[derive(Clone, Copy)]
pub(crate) struct Grid {
    pub(crate) character: f64,
    /// The height of a row of text, and of the room above it.
    pub(crate) text: f64,
    pub(crate) room: f64,
}

/// A quadratic Bézier curve. `y` grows downwards, from the top of the diagram.
pub(crate) struct Arrow {
    pub(crate) start: [f64; 2],
    pub(crate) control: [f64; 2],
    pub(crate) end: [f64; 2],
}

impl Diagram {
    /// The program of `scopes` in rows of at most `width` characters.
    pub(crate) fn new(scopes: &Scopes, width: usize) -> Self {
        let mut rows = Vec::new();
        let mut marks = Vec::new();
        let mut occurrences = scopes.occurrences.iter().peekable();
        for (line, number) in scopes.source.text().trim_end().split(is_line_break).zip(1..) {
            let characters = Vec::from_iter(line.chars().map(one_column));
            let mut start = 0;
            loop {
                let end = end_of_row(&characters, start, width);
                while let Some((occurrence, at)) =
                    occurrences.next_if(|(_, at)| at.line == number && at.column <= end)
                {
                    let column = at.column - 1 - start;
                    let length = occurrence.name.len().min(end - start - column);
                    let is_undecided = occurrence.is_undecided();
                    let role = occurrence.role;
                    marks.push(Mark { row: rows.len(), column, length, role, is_undecided });
                }
                rows.push(String::from_iter(&characters[start..end]));
                start = end;
                if start == characters.len() {
                    break;
                }
            }
        }
        let omitted_rows = rows.len().saturating_sub(MOST_ROWS);
        rows.truncate(MOST_ROWS);
        marks.retain(|mark| mark.row < MOST_ROWS);
        Self { rows, marks, omitted_rows }
    }

    /// What a reader must be told if rows are left out.
    pub(crate) fn remark(&self) -> Option<String> {
        let count = self.omitted_rows;
        (count > 0).then(|| format!("Left out: the last {count} rows of the program."))
    }

    pub(crate) fn size(&self, grid: Grid) -> [f64; 2] {
        let columns = self.rows.iter().map(|row| row.chars().count()).max().unwrap_or(0);
        [columns as f64 * grid.character, grid.bottom(self.rows.len().saturating_sub(1))]
    }

    /// The arrow from `mark` to its binding, if it has one.
    pub(crate) fn arrow(&self, mark: &Mark, grid: Grid) -> Option<Arrow> {
        let Role::Bound { binder } = mark.role else { return None };
        let binder = self.marks.get(binder)?;
        let [from, to] = [mark, binder].map(|mark| mark.middle() * grid.character);
        if mark.row == binder.row {
            let top = grid.top(mark.row);
            let distance = (mark.middle() - binder.middle()).abs().min(WIDE_ARCH) / WIDE_ARCH;
            let arch = grid.room * (LOWEST_ARCH + (HIGHEST_ARCH - LOWEST_ARCH) * distance);
            // The curve rises half as far as its control point.
            let control = [(from + to) / 2.0, top - 2.0 * arch];
            return Some(Arrow { start: [from, top], control, end: [to, top] });
        }
        // It leaves at once, and then runs in the room beside the row of the binding.
        let (start, end, bend) = if mark.row > binder.row {
            (grid.top(mark.row), grid.bottom(binder.row), grid.room / 2.0)
        } else {
            (grid.bottom(mark.row), grid.top(binder.row), -grid.room / 2.0)
        };
        Some(Arrow { start: [from, start], control: [from, end + bend], end: [to, end] })
    }
}

impl Mark {
    fn middle(&self) -> f64 {
        self.column as f64 + self.length as f64 / 2.0
    }
}

impl Grid {
    /// The top of the text of `row`.
    pub(crate) fn top(self, row: usize) -> f64 {
        self.room + row as f64 * (self.room + self.text)
    }

    pub(crate) fn bottom(self, row: usize) -> f64 {
        self.top(row) + self.text
    }
}

impl Arrow {
    /// The ends of the two strokes of its head, which have this `length`.
    pub(crate) fn barbs(&self, length: f64) -> [[f64; 2]; 2] {
        let [x, y] = self.end;
        let backwards = (self.control[1] - y).atan2(self.control[0] - x);
        [backwards - 0.45, backwards + 0.45]
            .map(|angle| [x + length * angle.cos(), y + length * angle.sin()])
    }
}

/// `character`, or what stands for it so that it takes one column and can be seen.
fn one_column(character: char) -> char {
    if character.is_whitespace() || is_invisible(character) {
        return ' ';
    }
    printable(&character.to_string()).chars().next().unwrap_or(' ')
}

/// Where the row that begins at `start` ends: after a blank if there is one, and else at the full width.
fn end_of_row(line: &[char], start: usize, width: usize) -> usize {
    if line.len() - start <= width {
        return line.len();
    }
    let blank = line[start..start + width].iter().rposition(|character| *character == ' ');
    start + blank.map_or(width, |blank| blank + 1)
}
