//! Derivations and traces as web pages that need no other file.

mod columns;
mod picture;
mod scene;

use std::collections::HashMap;

use plkit_diagnostics::{Span, is_line_break, printable};

use self::scene::Scenes;
use crate::layout::{Entry, Layout, Legend, Widths};
use crate::line::{BARS, Line, Name, NameKind, Token};
use crate::record::CYCLE_MARK;
use crate::split::{Premise, Ruler, Tree};
use crate::{Derivation, Record, Trace};

/// The bytes of a program that a page shows.
const SOURCE_SHOWN: usize = 100_000;
/// The characters that fit into a window of 1280 pixels, with some to spare for wide symbols.
const CHARACTERS: usize = 122;
/// The characters of a definition that its name shows when it is pointed at.
const TOOLTIP: usize = 80;

/// What the pictures mean, and what is added where they have environments.
const KEY: &str = "Colour marks what the step changed.";
const ENVIRONMENT_KEY: &str = " The environment with a thick edge is in use, and a dashed arrow \
                               leads to the one that it extends.";

/// The playground imports these scripts too, and calls them in its own way.
const DERIVATION_SCRIPT: &str =
    concat!(include_str!("html/derivation.js"), "showDerivation(document, highlight);\n");
const TRACE_SCRIPT: &str =
    concat!(include_str!("html/trace.js"), "showTrace(document, highlight);\n");

struct Page<'a> {
    record: &'a Record,
    legend: &'a Legend,
    /// What each name stands for. It is empty where that would make the page too large.
    tooltips: HashMap<&'a Name, String>,
}

impl Derivation {
    /// A page with a proof tree that folds, and that highlights the source of each judgment. In a
    /// narrow window the tree is an outline.
    pub fn to_html(&self) -> String {
        let sheet = self.lay_out(Widths::of_line(CHARACTERS * 3 / 4));
        let page = Page::new(&self.record, &sheet.legend, true);
        let line = |line: &Line| line.characters() as f64 + 1.5;
        let rule = |name: &str| name.chars().count() as f64 + 0.5;
        let ruler =
            Ruler { width: CHARACTERS as f64, gap: 2.5, part: 5.0, line: &line, rule: &rule };
        let part = |(number, tree): (usize, &Tree)| match number {
            0 => page.tree(tree),
            _ => format!(
                "\n<section id=\"D{number}\"><h2>{}</h2>{}</section>",
                part_name(number),
                page.tree(tree)
            ),
        };
        let mut main = format!(
            "<nav><button id=\"unfold\">Unfold all</button><button id=\"fold\">Fold all</button>\
             <span>Click a judgment to fold or unfold its premises.</span></nav>\n\
             <div id=\"tree\">{}</div>",
            String::from_iter(ruler.split(&sheet.root).iter().enumerate().map(part)),
        );
        if !sheet.answers.is_empty() {
            let answers = sheet
                .answers
                .iter()
                .map(|answer| format!("<li><code>{}</code></li>", page.line(answer)));
            main += &format!(
                "\n<details><summary>Answer key</summary><ol>{}</ol></details>",
                String::from_iter(answers)
            );
        }
        page.whole(("Derivation", "judgments"), &main, DERIVATION_SCRIPT)
    }
}

impl Trace {
    /// A page that steps through the states. It draws each, and highlights its expression.
    pub fn to_html(&self) -> String {
        let mut layout = Layout::new(&self.record, Widths::of_line(CHARACTERS).for_trace(self));
        let lines = self.lines(&mut layout);
        let scenes = Scenes::new(self, &lines, &mut layout);
        let legend = layout.into_legend();
        let page = Page::new(&self.record, &legend, false);
        let item = |(index, (state, line)): (usize, (&crate::State, &Line))| {
            let mark = cycle_mark(self.record.is_in_cycle(state.place));
            let indent = if state.depth > 0 {
                format!(" style=\"--indent:{}\"", state.indent())
            } else {
                String::new()
            };
            let code = match line.stacks() {
                Some([tasks, values]) => {
                    format!(
                        "<span>{}</span><span>{BARS}{}{mark}</span>",
                        page.line(&tasks),
                        page.line(&values)
                    )
                }
                None => page.line(line) + &mark,
            };
            format!(
                "<li {}><span class=\"rule\">{}{}</span><code{indent}>{code}</code></li>\n",
                place(state.span, shown_source(&self.record)),
                if self.has_arrow(index) { "→ " } else { "" },
                escape(state.rule),
            )
        };
        let main = format!(
            "<nav><button id=\"first\">First</button><button id=\"back\">Back</button>\
             <button id=\"next\">Next</button><button id=\"last\">Last</button>\
             <output id=\"position\"></output><span>Or use the arrow keys, Home and End.</span></nav>\n\
             <ol id=\"states\"{}>\n{}</ol>\n<div id=\"pictures\">\n{}</div>\n<p class=\"key\">{KEY}{}</p>",
            if self.is_machine() { " class=\"machine\"" } else { "" },
            String::from_iter(self.states.iter().zip(&lines).enumerate().map(item)),
            scenes.pictures(&legend),
            if legend.entries.iter().any(|entry| entry.name.is_environment()) {
                ENVIRONMENT_KEY
            } else {
                ""
            },
        );
        page.whole(("Trace", "states"), &main, TRACE_SCRIPT)
    }
}

impl<'a> Page<'a> {
    fn new(record: &'a Record, legend: &'a Legend, has_tooltips: bool) -> Self {
        let entries = legend.entries.iter().filter(|_| has_tooltips);
        let tooltips = entries.map(|entry| {
            (&entry.name, escape(&plkit_diagnostics::shorten(&entry.line.to_string(), TOOLTIP)))
        });
        Self { record, legend, tooltips: tooltips.collect() }
    }

    fn tree(&self, Tree { step, rows, .. }: &Tree) -> String {
        let premise = |premise: &Premise| match premise {
            Premise::Tree(tree) => self.tree(tree),
            Premise::Part(_, number) => {
                format!("<a href=\"#D{number}\">{}</a>", part_name(*number))
            }
            Premise::Condition(line) => {
                format!("<span class=\"condition\">{}</span>", self.line(line))
            }
            Premise::LeftOut(words) => format!("<span class=\"more\">{words}</span>"),
            Premise::Failure(words) => format!("<span class=\"error\">{words}</span>"),
        };
        let row = |row: &Vec<Premise>| {
            format!("<div class=\"premises\">{}</div>", String::from_iter(row.iter().map(premise)))
        };
        let class = match (&step.judgment.error, &step.judgment.result) {
            (Some(_), _) => "node failed",
            (None, None) => "node unfinished",
            (None, Some(_)) => "node",
        };
        format!(
            "<div class=\"{class}\"><span class=\"rule\">{}</span><button class=\"judgment\" {}>{}{}</button>{}</div>",
            escape(step.judgment.rule),
            place(step.judgment.span, shown_source(self.record)),
            self.line(&step.line()),
            cycle_mark(step.is_in_cycle),
            String::from_iter(rows.iter().map(row)),
        )
    }

    fn line(&self, line: &Line) -> String {
        let token = |token: &Token| match token {
            Token::Name(name) if let Some(tooltip) = self.tooltips.get(name) => {
                format!("<span title=\"{tooltip}\">{}</span>", escape(&name.to_string()))
            }
            Token::Redex(starts) => if *starts { "<u>" } else { "</u>" }.into(),
            Token::Blank { number, characters } => {
                format!("<span class=\"blank\" style=\"width:{characters}ch\">({number})</span>")
            }
            _ => escape(&token.to_string()),
        };
        line.0.iter().map(token).collect()
    }

    fn whole(&self, (kind, items): (&str, &str), main: &str, script: &str) -> String {
        let record = self.record;
        let source = shown_source(self.record);
        let mut remarks = record.remarks(items, self.legend.undefined);
        if source.len() < record.source.text().len() {
            remarks
                .push(format!("Only the first {} bytes of the program are shown.", source.len()));
        }
        let title = format!("{kind} of");
        let legend = format!("<dl id=\"legend\">{}</dl>", definitions(self.legend));
        let body = format!("{main}\n{}{legend}", paragraphs(&remarks));
        let script = script.replace("export function", "function");
        let script = format!("<script>\n{}{script}</script>", include_str!("html/highlight.js"));
        document(&title, record, &record.variant, &format!("{body}\n{script}"))
    }
}

/// A whole page about the program of `record`, under these `variants`.
fn document(title: &str, record: &Record, variants: &str, body: &str) -> String {
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{title} {name}</title>\n<style>\n{style}</style>\n</head>\n<body>\n\
         <h1>{title} <code>{name}</code> <small>{variants}</small></h1>\n\
         <pre id=\"source\">\n{source}</pre>\n{body}\n</body>\n</html>",
        name = escape(record.source.name()),
        variants = escape(variants),
        source = escape(shown_source(record)),
        style = include_str!("html/page.css"),
    )
}

fn paragraphs(remarks: &[String]) -> String {
    remarks.iter().map(|remark| format!("<p>{}</p>\n", escape(remark))).collect()
}

/// The content of the `<dl>` for `legend`.
fn definitions(legend: &Legend) -> String {
    let definition = |entry: &Entry| {
        let name = escape(&entry.name.to_string());
        format!("<dt>{name}</dt><dd>{}</dd>\n", escape(&entry.line.to_string()))
    };
    legend.entries.iter().map(definition).collect()
}

/// What follows a judgment or a state on its line.
fn cycle_mark(is_in_cycle: bool) -> String {
    if is_in_cycle { format!(" {CYCLE_MARK}") } else { String::new() }
}

fn part_name(number: usize) -> Name {
    Name::new(NameKind::Subtree, number)
}

fn shown_source(record: &Record) -> &str {
    let text = record.source.text();
    &text[..text.floor_char_boundary(SOURCE_SHOWN)]
}

/// The attributes that give a script `span`, in the UTF-16 units that it counts in.
fn place(span: Span, source: &str) -> String {
    let range = span.within(source);
    let [start, end] =
        [range.start, range.end].map(|offset| source[..offset].encode_utf16().count());
    format!("data-start=\"{start}\" data-end=\"{end}\"")
}

fn escape(text: &str) -> String {
    let escape = |character| match character {
        '&' => "&amp;".into(),
        '<' => "&lt;".into(),
        '>' => "&gt;".into(),
        '"' => "&quot;".into(),
        '\n' | '\t' => character.into(),
        _ if is_line_break(character) => '\n'.into(),
        _ => printable(character.encode_utf8(&mut [0; 4])),
    };
    text.chars().map::<String, _>(escape).collect()
}
