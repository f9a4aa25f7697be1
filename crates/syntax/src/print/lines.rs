//! Breaking a long program into indented lines.
//!
//! The program is first printed as one line. Meanwhile each node notes where it starts and ends, and
//! where a line may break. A node that fits on its line stays as it is. In one that does not, every
//! *line break* is taken, and a *wrap* is taken if the next child does not fit:
//!
//! ```text
//! val f = ·x => ·x * ·2; ¶f(1)      becomes      val f = x =>
//!                                                  x * 2;
//! ¶ is a line break, · a wrap                    f(1)
//! ```

use super::{Level, Out, Print, Printer};
use crate::Node;

/// The blanks by which a wrapped line is indented.
const INDENT: usize = 2;
/// Indentation stops here, so that the text of a deep tree stays linear in its size.
const DEEPEST_INDENT: usize = 32;
/// A line that is longer by this much breaks before or after any node, as in a long row of `)`.
const OVERHANG: usize = 10;

/// A program on one line, with its nodes and the places where the line may break.
#[derive(Default)]
pub(super) struct MarkedLine {
    pub(super) text: String,
    /// Each mark with its offset in the text.
    marks: Vec<(usize, Mark)>,
    /// The indices of the `Start` marks of the unfinished nodes.
    unfinished: Vec<usize>,
}

#[derive(Clone, Copy)]
pub(super) enum Mark {
    Start {
        length: usize,
        kind: Kind,
    },
    End,
    /// See [`Printer::line_break`].
    LineBreak {
        indent: usize,
    },
    /// See [`Printer::wrap`].
    Wrap,
}

/// What a node is, as far as its layout depends on that.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// Its head stays on the line where it starts: `val f = x =>`.
    Function,
    /// In a row of definitions, either all get a line of their own or none does.
    Definition,
    Other,
}

/// The lines that have been written so far.
struct Lines {
    text: String,
    width: usize,
    count: usize,
    /// The offset and the indentation of the last line.
    line_start: usize,
    indent: usize,
    nodes: Vec<UnfinishedNode>,
}

struct UnfinishedNode {
    kind: Kind,
    is_broken: bool,
    /// The indentation of the line on which it starts, and that after its latest line break.
    first_indent: usize,
    indent: usize,
    /// The number of the line on which its latest wrapped child started.
    line_of_child: Option<usize>,
}

impl<F: Print> Node<F> {
    /// The program in indented lines of about `width` characters. It parses back to the same tree.
    ///
    /// ```
    /// let program = plkit_fvae::parse("val double = x => x + x; double(21)")?;
    /// assert_eq!(program.pretty(30), "val double = x => x + x;\ndouble(21)");
    /// # Ok::<(), plkit_diagnostics::Diagnostic>(())
    /// ```
    pub fn pretty(&self, width: usize) -> String {
        let mut line = MarkedLine::default();
        // Nothing fails in writing to a string.
        let _ = Printer(Out::Marked(&mut line)).node(self, Level::Loosest);
        line.break_at(width)
    }
}

impl MarkedLine {
    pub(super) fn mark(&mut self, mark: Mark) {
        self.marks.push((self.text.len(), mark));
    }

    pub(super) fn start_node(&mut self) {
        self.unfinished.push(self.marks.len());
        self.mark(Mark::Start { length: 0, kind: Kind::Other });
    }

    /// Sets the kind of the innermost unfinished node.
    pub(super) fn set_kind(&mut self, new_kind: Kind) {
        if let Some(&index) = self.unfinished.last()
            && let (_, Mark::Start { kind, .. }) = &mut self.marks[index]
        {
            *kind = new_kind;
        }
    }

    pub(super) fn end_node(&mut self) {
        if let Some(index) = self.unfinished.pop()
            && let (start, Mark::Start { length, .. }) = &mut self.marks[index]
        {
            *length = self.text.len() - *start;
        }
        self.mark(Mark::End);
    }

    fn break_at(&self, width: usize) -> String {
        let text = String::new();
        let mut lines = Lines { text, width, count: 1, line_start: 0, indent: 0, nodes: vec![] };
        let mut copied = 0;
        for (index, &(offset, mark)) in self.marks.iter().enumerate() {
            lines.text += &self.text[copied..offset];
            copied = offset;
            match mark {
                Mark::Start { length, kind } => lines.start_node(length, kind),
                Mark::End => lines.end_node(self.text[offset..].starts_with([')', '}'])),
                Mark::LineBreak { indent } => lines.line_break(indent),
                Mark::Wrap => {
                    if let Some(&(_, Mark::Start { length, kind })) = self.marks.get(index + 1) {
                        lines.wrap_before(length, kind);
                    }
                }
            }
        }
        lines.text
    }
}

impl Lines {
    fn start_node(&mut self, length: usize, kind: Kind) {
        if self.is_overlong() {
            self.new_line(self.indent);
        }
        let is_in_broken_row = self.nodes.last().is_some_and(|parent| {
            parent.is_broken && parent.kind == Kind::Definition && kind == Kind::Definition
        });
        // After the brackets at the start of a line, a node lines up with its own first character.
        let follows_brackets =
            self.text[self.line_start + self.indent..].bytes().all(|byte| byte == b'(');
        let indent = if follows_brackets { self.column() } else { self.indent };
        self.nodes.push(UnfinishedNode {
            kind,
            is_broken: is_in_broken_row || !self.fits(length),
            first_indent: indent,
            indent,
            line_of_child: None,
        });
    }

    fn end_node(&mut self, is_before_bracket: bool) {
        self.nodes.pop();
        if is_before_bracket && self.is_overlong() {
            self.new_line(self.indent);
        }
    }

    fn line_break(&mut self, extra_indent: usize) {
        let Some(node) = self.nodes.last_mut().filter(|node| node.is_broken) else { return };
        node.indent = node.first_indent + extra_indent;
        node.line_of_child = None;
        let indent = node.indent;
        self.new_line(indent);
    }

    /// Starts a new line before a child of this `length` and `kind`, if it needs one.
    fn wrap_before(&mut self, length: usize, kind: Kind) {
        let Some(node) = self.nodes.last().filter(|node| node.is_broken) else { return };
        let follows_several_lines = node.line_of_child.is_some_and(|line| line < self.count);
        // A function stays where it is if a quarter of the line is left for its parameters.
        let has_room_for_head = kind == Kind::Function && self.fits(self.width / 4);
        // Without indentation, the definitions inside an initial value would seem to be outer ones.
        let is_block = kind == Kind::Definition;
        if follows_several_lines || is_block || !(self.fits(length) || has_room_for_head) {
            self.new_line(node.indent + INDENT);
        }
        if let Some(node) = self.nodes.last_mut() {
            node.line_of_child = Some(self.count);
        }
    }

    fn new_line(&mut self, indent: usize) {
        self.text.truncate(self.text.trim_end().len());
        self.text.push('\n');
        self.count += 1;
        self.line_start = self.text.len();
        self.indent = indent.min(DEEPEST_INDENT);
        self.text += &" ".repeat(self.indent);
    }

    fn column(&self) -> usize {
        self.text.len() - self.line_start
    }

    fn fits(&self, length: usize) -> bool {
        self.column() + length <= self.width
    }

    fn is_overlong(&self) -> bool {
        self.column() > self.width.saturating_add(OVERHANG)
    }
}
