//! Fitting a question and its legend on one slide.

use super::Latex;

/// In points: what a beamer frame of 4:3 has under its title, and about how high a row is.
const SLIDE_WIDTH: f64 = 307.0;
const SLIDE_HEIGHT: f64 = 215.0;
const ROW: f64 = 16.0;
/// The widths that are tried, as multiples of a slide's. A wider layout has fewer rows.
const WIDENINGS: [f64; 6] = [1.0, 1.25, 1.5, 2.0, 2.5, 3.0];

/// Some LaTeX, and about how many rows it takes.
#[derive(Clone, Default)]
pub(super) struct Block {
    pub(super) code: String,
    pub(super) rows: usize,
}

impl Block {
    /// For `code` that has a line for each row that it takes, as a display has.
    pub(super) fn of_rows(code: String) -> Self {
        Self { rows: code.lines().count(), code }
    }

    pub(super) fn add(&mut self, other: Self) {
        self.code += &other.code;
        self.rows += other.rows;
    }
}

/// What `set` makes at the width that needs the least shrinking, in one box that TeX scales to the slide.
pub(super) fn fitted(latex: Latex, set: &dyn Fn(Latex) -> Block) -> String {
    let layouts = WIDENINGS.map(|widening| {
        let width = SLIDE_WIDTH * widening;
        let block = set(latex.with_width(width));
        let shrinking = widening.max(block.rows as f64 * ROW / SLIDE_HEIGHT);
        (shrinking, width, block.code)
    });
    let best = layouts.into_iter().min_by(|one, other| one.0.total_cmp(&other.0));
    let Some((_, width, code)) = best.filter(|(.., code)| !code.is_empty()) else {
        return String::new();
    };
    format!(
        "\\par\\sbox0{{\\begin{{minipage}}[b]{{{width:.0}pt}}\n{code}\\end{{minipage}}}}%\n\
         \\ifdim\\wd0>\\linewidth \\sbox0{{\\resizebox{{\\linewidth}}{{!}}{{\\usebox0}}}}\\fi\n\
         \\ifdim\\ht0>0.78\\textheight \\sbox0{{\\resizebox{{!}}{{0.78\\textheight}}{{\\usebox0}}}}\\fi\n\
         \\centerline{{\\usebox0}}\n"
    )
}
