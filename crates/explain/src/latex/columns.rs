//! Two runs as LaTeX. Each row is two boxes, so a page may break between any two rows.

use super::math::{CHARACTER, Math};
use super::{Latex, rule_name};
use crate::SideBySide;
use crate::layout::Legend;
use crate::line::{Line, Token};
use crate::side_by_side::{Cell, Entry, Row, Table};

/// The points between the columns, of one step of indentation, and of the mark with its space.
const GAP: f64 = 8.0;
const INDENT: f64 = 5.0;
const MARK: f64 = 11.0;

/// With type of this size, a short program fits on one slide.
const SMALL_TYPE: &str = "\\fontsize{9}{10.5}\\selectfont";

impl Latex {
    /// Two runs in two columns. It needs the package color too, which beamer has already.
    pub fn side_by_side(self, runs: &SideBySide) -> String {
        let width = ((self.room() - GAP) / 2.0).floor();
        let Table { rows, legends, remarks } = runs.lay_out((width / CHARACTER) as usize);
        let records = runs.records();
        let variants = records.map(|record| record.variant.as_str());

        let headings =
            variants.map(|name| column(width, &format!("\\textbf{{{}}}", self.prose(name))));
        let rule = format!(
            "\\nointerlineskip\\noindent\\rule[3pt]{{{:.0}pt}}{{0.4pt}}\\par\n",
            self.room().floor()
        );
        let mut code = format!("{SMALL_TYPE}\\parskip=0pt\\fboxsep=0pt\n{}{rule}", row(headings));
        for Row { entries, is_shared } in &rows {
            code += &row(entries.each_ref().map(|shown| entry(shown, *is_shared, width)));
        }
        code += "\\smallskip\n";
        for (legend, variant) in legends.iter().zip(variants) {
            let heading = if legends.len() == 1 { "where" } else { &format!("In {variant}:") };
            code += &self.legend_as_paragraph(heading, legend);
        }
        code += &self.paragraphs(&remarks);

        let title = format!("{} under {}", records[0].source.name(), variants.join(" and "));
        self.document_with(&title, &["amsmath", "amssymb", "color"], &[code])
    }

    /// The legend as running text, which takes less height than a display.
    fn legend_as_paragraph(self, heading: &str, legend: &Legend) -> String {
        if legend.entries.is_empty() {
            return String::new();
        }
        let mut boxes = Vec::new();
        for entry in &legend.entries {
            let definition = Line(vec![Token::Name(entry.name.clone())]).joined(" = ", &entry.line);
            let pieces = Math::wrapped(&definition, self.room());
            boxes.extend(pieces.iter().map(|piece| format!("\\mbox{{${}$}}", piece.code)));
        }
        let heading = self.prose(heading);
        format!("{{\\raggedright\\noindent {heading}\\quad\n{}\\par}}\n", boxes.join("\\quad\n"))
    }
}

fn row([left, right]: [String; 2]) -> String {
    format!("\\noindent{left}\\hfill\n{right}\\par\n")
}

fn column(width: f64, content: &str) -> String {
    format!("\\parbox[t]{{{width}pt}}{{\\raggedright\\strut{content}\\strut}}")
}

fn entry(entry: &Entry<Cell>, is_shared: bool, width: f64) -> String {
    let mut content = match entry {
        Entry::Nothing => String::new(),
        Entry::LeftOut(count) => format!("\\ldots\\ {count} more"),
        Entry::Shown(cell) => lines(cell, width),
    };
    if is_shared {
        content = format!("\\textcolor[gray]{{0.45}}{{{content}}}");
    }
    match entry {
        Entry::Shown(cell) if cell.is_marked => {
            format!("\\colorbox[rgb]{{1,0.9,0.55}}{{{}}}", column(width, &content))
        }
        _ => column(width, &content),
    }
}

/// The rule and the judgment of `cell`, in as many lines as they need.
fn lines(cell: &Cell, width: f64) -> String {
    let indent = (INDENT * cell.indent() as f64).min(width / 4.0).floor();
    let rule = rule_name(cell.rule);
    let (mark, mark_width) =
        if cell.is_marked { ("{\\blacktriangleright}\\,", MARK) } else { ("", 0.0) };
    let line = if cell.is_folded { &cell.line.joined(" ", &Line::of("…")) } else { &cell.line };
    let room = width - indent - mark_width - rule.width - 3.0;

    let mut lines = Vec::new();
    for (index, math) in Math::wrapped(line, room).into_iter().enumerate() {
        let head = if index == 0 { format!("{mark}{}\\;", rule.code) } else { String::new() };
        lines.push(format!("\\hspace*{{{indent}pt}}\\mbox{{${head}{}$}}", math.code));
    }
    if let Some(failure) = cell.failure {
        lines.push(format!("\\hspace*{{{indent}pt}}\\textbf{{\\footnotesize {failure}}}"));
    }
    lines.join("\\newline\n")
}
