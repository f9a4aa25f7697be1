//! Two runs as a table with two columns.

use super::{CHARACTERS, Page, definitions, document, escape, paragraphs, shown_source};
use crate::SideBySide;
use crate::side_by_side::{Cell, Entry, Row, Table};

const KEY: &str = "▶ marks where the runs diverge. Grey is what they share, and ⋮ stands for \
                   premises that are not shown.";

impl SideBySide {
    /// A page with the two runs beside each other. It needs no other file, and has no script.
    pub fn to_html(&self) -> String {
        let Table { rows, legends, remarks } = self.lay_out(CHARACTERS / 2);
        let records = self.records();
        let last = legends.len() - 1;
        let pages = [0, 1].map(|side| Page::new(records[side], &legends[side.min(last)], true));

        let has_two_programs = records[0].source.text() != records[1].source.text();
        let mut table = String::from("<table id=\"columns\">\n<thead><tr>");
        for record in records {
            table += &format!("<th scope=\"col\">{}", escape(&record.variant));
            if has_two_programs {
                table += &format!("<pre>\n{}</pre>", escape(shown_source(record)));
            }
            table += "</th>";
        }
        table += "</tr></thead>\n<tbody>\n";
        for Row { entries: [left, right], is_shared } in &rows {
            let class = if *is_shared { " class=\"shared\"" } else { "" };
            table +=
                &format!("<tr{class}>{}{}</tr>\n", pages[0].entry(left), pages[1].entry(right));
        }
        table += "</tbody>\n<tfoot><tr>";
        for legend in &legends {
            let columns = 2 / legends.len();
            table += &format!("<td colspan=\"{columns}\"><dl>{}</dl></td>", definitions(legend));
        }
        table += "</tr></tfoot>\n</table>\n";

        let variants = format!("{} and {}", records[0].variant, records[1].variant);
        let body = format!("{}{table}<p class=\"key\">{KEY}</p>", paragraphs(&remarks));
        document("Two runs of", &records[0].source, &variants, &body)
    }
}

impl Page<'_> {
    fn entry(&self, entry: &Entry<Cell>) -> String {
        match entry {
            Entry::Nothing => "<td></td>".into(),
            Entry::LeftOut(count) => format!("<td class=\"more\">… {count} more</td>"),
            Entry::Shown(cell) => self.cell(cell),
        }
    }

    fn cell(&self, cell: &Cell) -> String {
        let class = if cell.is_marked { " class=\"diverges\"" } else { "" };
        let mut content = String::from(if cell.is_marked { "<b>▶</b> " } else { "" });
        content += &format!("<span class=\"rule\">{}</span> ", escape(cell.rule));
        content += &format!("<code>{}</code>", self.line(&cell.line));
        if cell.is_folded {
            content += " <span class=\"more\">⋮</span>";
        }
        if let Some(failure) = cell.failure {
            content += &format!(" <span class=\"error\">{failure}</span>");
        }
        format!("<td{class} style=\"--indent:{}\">{content}</td>", cell.indent())
    }
}
