use std::iter::once;

use ariadne::{Color, Config, Label, Report, ReportKind, Source};

use crate::excerpt::Excerpt;
use crate::{Diagnostic, printable};

impl Diagnostic {
    /// The whole report as plain text: each error's message, underlined source and hint.
    ///
    /// `source` is the text that was parsed, and `name` is what to call it.
    pub fn render(&self, name: &str, source: &str) -> String {
        self.reports(name, source, false)
    }

    /// The report of [`render`](Self::render), with the colours of a terminal.
    pub fn render_in_colour(&self, name: &str, source: &str) -> String {
        self.reports(name, source, true)
    }

    fn reports(&self, name: &str, source: &str, colour: bool) -> String {
        let errors = once(self).chain(self.others());
        errors.map(|error| error.report(name, source, colour)).collect::<Vec<_>>().join("\n")
    }

    fn report(&self, name: &str, source: &str, colour: bool) -> String {
        let title = if colour { "\x1b[1;31merror\x1b[0m" } else { "error" };
        let mut report = format!("{title}: {}\n", printable(&self.to_string()));
        // ariadne writes a title of its own, and the position within the excerpt. Both give way.
        for (index, line) in self.drawing(source, colour).lines().enumerate().skip(1) {
            if let (1, Some((frame, _))) = (index, line.split_once('─')) {
                let position = self.span().position(source);
                let reset = if colour { "\x1b[0m" } else { "" };
                report += &format!("{frame}─{reset} {}:{position}\n", printable(name));
            } else {
                report += &format!("{}\n", line.trim_end());
            }
        }
        report
    }

    fn drawing(&self, source: &str, colour: bool) -> String {
        let (spans, labels): (Vec<_>, Vec<_>) = self.labels().unzip();
        let excerpt = Excerpt::new(source, &spans);
        let mut report = Report::build(ReportKind::Error, excerpt.underlines[0].clone())
            .with_config(Config::new().with_color(colour));
        let mut marks: Vec<_> = excerpt.underlines.iter().zip(labels).enumerate().collect();
        marks.sort_by_key(|(_, (underline, _))| underline.start);
        for (index, (underline, label)) in marks {
            let tint = if index == 0 { Color::Red } else { Color::Cyan };
            let label = Label::new(underline.clone()).with_message(printable(label));
            report.add_label(label.with_color(tint));
        }
        if let Some(hint) = self.hint() {
            report.set_help(printable(hint));
        }
        let lines = Source::from(excerpt.text);
        let mut drawing = Vec::new();
        // Writing to memory cannot fail.
        let _ = report.finish().write(lines, &mut drawing);
        String::from_utf8_lossy(&drawing).into_owned()
    }
}
