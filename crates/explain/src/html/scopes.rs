//! A program as SVG, with an arrow from each bound name to its binding.

use plkit_syntax::Role;

use super::{escape, paragraphs};
use crate::Scopes;
use crate::scopes::diagram::{Arrow, Diagram, Grid, Mark};

const GRID: Grid = Grid { character: 9.0, text: 19.0, room: 19.0 };
const COLUMNS: usize = 100;
/// The style sheet has so many colours for bindings.
const COLOURS: usize = 6;

const KEY: &str = "Under static scoping, each arrow leads from a name to its binding, which has a \
                   frame. A free name is red, with a wavy line. Point at a name to see only its arrows.";
const UNDECIDED_KEY: &str = " A name with a dotted line may turn out to be a field of a record.";

impl Scopes {
    /// A page that has the program, with an arrow from each bound name to its binding.
    pub fn to_html(&self) -> String {
        let diagram = Diagram::new(self, COLUMNS);
        let has_undecided = diagram.marks.iter().any(|mark| mark.is_undecided);
        let undecided_key = if has_undecided { UNDECIDED_KEY } else { "" };
        let body = format!(
            "<figure id=\"scopes\">{}</figure>\n<p class=\"key\">{KEY}{undecided_key}</p>\n{}",
            svg(&diagram),
            paragraphs(diagram.remark().as_slice()),
        );
        super::document_without_source("Scopes of", &self.source, "", &body)
    }
}

fn svg(diagram: &Diagram) -> String {
    let mut content = String::new();
    // One group for each binding, with its uses and their arrows.
    let mut groups = vec![String::new(); diagram.marks.len()];
    for (index, mark) in diagram.marks.iter().enumerate() {
        let group = if let Role::Bound { binder } = mark.role { binder } else { index };
        let Some(group) = groups.get_mut(group) else { continue };
        *group += &name(mark);
        group.extend(diagram.arrow(mark, GRID).as_ref().map(arrow));
    }
    for (index, group) in groups.iter().filter(|group| !group.is_empty()).enumerate() {
        content += &format!("<g class=\"colour-{}\">{group}</g>\n", index % COLOURS);
    }
    for (index, row) in diagram.rows.iter().enumerate() {
        content += &text(row, index);
    }
    let [width, height] = diagram.size(GRID).map(|length| length + 8.0);
    format!(
        "<svg viewBox=\"-4 0 {width} {height}\" width=\"{width}\" style=\"min-width:{:.0}px\" \
         role=\"group\" aria-label=\"The program with its scopes\">\n{content}</svg>",
        width * 0.75
    )
}

fn text(row: &str, index: usize) -> String {
    // Each character gets its place, so that the arrows fit in any font.
    let places =
        (0..row.chars().count()).map(|column| (column as f64 * GRID.character).to_string());
    let places = Vec::from_iter(places).join(" ");
    format!("<text x=\"{places}\" y=\"{}\">{}</text>\n", GRID.bottom(index) - 5.0, escape(row))
}

fn name(mark: &Mark) -> String {
    let x = mark.column as f64 * GRID.character - 1.0;
    let width = mark.length as f64 * GRID.character + 2.0;
    let [top, bottom] = [GRID.top(mark.row), GRID.bottom(mark.row)];
    let class = match mark.role {
        Role::Binding { .. } => "binding",
        Role::Bound { .. } => "bound",
        Role::Free if mark.is_undecided => "bound",
        Role::Free => "free",
    };
    let underline = match mark.role {
        _ if mark.is_undecided => {
            format!("<path class=\"undecided\" d=\"M{x} {bottom}h{width}\"/>")
        }
        Role::Free => {
            let waves = "l2.25 -3l2.25 3".repeat(2 * mark.length);
            format!("<path class=\"wave\" d=\"M{} {}{waves}\"/>", x + 1.0, bottom + 2.0)
        }
        _ => String::new(),
    };
    let height = GRID.text;
    format!(
        "<rect class=\"{class}\" x=\"{x}\" y=\"{top}\" width=\"{width}\" height=\"{height}\"/>{underline}"
    )
}

fn arrow(arrow: &Arrow) -> String {
    let point = |[x, y]: [f64; 2]| format!("{x:.1} {y:.1}");
    let [start, control, end] = [arrow.start, arrow.control, arrow.end].map(point);
    let [left, right] = arrow.barbs(7.0).map(point);
    format!("<path class=\"arrow\" d=\"M{start}Q{control} {end}M{left}L{end}L{right}\"/>")
}
