//! A program in LaTeX's own `picture`, with an arrow from each bound name to its binding.

use plkit_syntax::Role;

use super::Latex;
use super::math::{CHARACTER, typewriter};
use crate::Scopes;
use crate::scopes::diagram::{Arrow, Diagram, Grid, Mark};

/// The points of a page that a picture may take. A longer program gets less room between its rows.
const PAGE_HEIGHT: f64 = 660.0;
const TEXT: f64 = 10.0;
const LEAST_ROOM: f64 = 3.0;
const MOST_ROOM: f64 = 16.0;

const KEY: &str = "Each arrow leads from a name to its binding, which has a frame. A free name is \
                   underlined twice.";

impl Latex {
    /// The program, with an arrow from each bound name to its binding. It is one picture, and a page has
    /// room for 50 of its rows.
    pub fn scopes(self, scopes: &Scopes) -> String {
        let diagram = Diagram::new(scopes, (self.room() / CHARACTER) as usize);
        let room = (PAGE_HEIGHT / diagram.rows.len() as f64 - TEXT).clamp(LEAST_ROOM, MOST_ROOM);
        let grid = Grid { character: CHARACTER, text: TEXT, room };
        let [width, height] = diagram.size(grid);

        // The `y` of a picture grows upwards. So all places are below its origin, which is at its top.
        let mut code = format!(
            "\\noindent\\setlength{{\\unitlength}}{{1pt}}%\n\
             \\begin{{picture}}({width:.1},{height:.1})(0,-{height:.1})\n"
        );
        for (index, row) in diagram.rows.iter().enumerate() {
            let start = point([0.0, grid.bottom(index) - 2.5]);
            code += &format!("\\put{start}{{{}}}\n", typewriter(row));
        }
        for mark in &diagram.marks {
            code += &name(mark, grid);
            code.extend(diagram.arrow(mark, grid).as_ref().map(arrow));
        }
        code += "\\end{picture}\n\\par\\medskip\n";
        code +=
            &self.paragraphs(&Vec::from_iter([KEY.to_owned()].into_iter().chain(diagram.remark())));
        let title = format!("The scopes of {}", scopes.source.name());
        self.document_with(&title, &["amsmath", "amssymb"], &[code])
    }
}

fn name(mark: &Mark, grid: Grid) -> String {
    let left = mark.column as f64 * grid.character;
    let width = mark.length as f64 * grid.character;
    let bottom = grid.bottom(mark.row);
    let line = |y: f64| format!("\\put{}{{\\line(1,0){{{width:.1}}}}}\n", point([left, y]));
    match mark.role {
        Role::Binding { .. } => {
            let corner = point([left - 0.5, bottom]);
            format!("\\put{corner}{{\\framebox({:.1},{}){{}}}}\n", width + 1.0, grid.text)
        }
        Role::Free if !mark.is_undecided => line(bottom - 0.5) + &line(bottom + 1.0),
        _ => String::new(),
    }
}

fn arrow(arrow: &Arrow) -> String {
    let [x, y] = arrow.end;
    let length = (arrow.start[0] - x).abs() + (arrow.start[1] - y).abs();
    // A curve is made of dots, all of which TeX holds in its memory.
    let dots = (2.0 * length).clamp(60.0, 300.0) as usize;
    let [start, control, end] = [arrow.start, arrow.control, arrow.end].map(point);
    let barb = |tip: [f64; 2]| {
        let middle = point([(tip[0] + x) / 2.0, (tip[1] + y) / 2.0]);
        format!("\\qbezier[10]{}{middle}{end}", point(tip))
    };
    let [left, right] = arrow.barbs(3.5).map(barb);
    format!("\\qbezier[{dots}]{start}{control}{end}{left}{right}\n")
}

fn point([x, y]: [f64; 2]) -> String {
    format!("({x:.1},{:.1})", -y)
}
