//! Derivations and traces as web pages that need no other file.

mod columns;
mod picture;
mod scene;
mod scopes;
mod stepper;
mod trace;

use std::collections::HashMap;
use std::rc::Rc;

use plkit_diagnostics::{Span, is_line_break, printable};
use plkit_syntax::Source;

use crate::derivation::{Answer, Step};
use crate::layout::{Entry, Legend, Widths};
use crate::line::{Line, Name, NameKind, Token};
use crate::record::CYCLE_MARK;
use crate::split::{Premise, Ruler, Tree};
use crate::{Derivation, Key, Record};

/// The characters of a state that stands beside the program, in a window of 1280 pixels.
pub(crate) const STEPPER_CHARACTERS: usize = 100;
/// The bytes of a program that a page shows.
const SOURCE_SHOWN: usize = 100_000;
/// The characters that fit into a window of 1280 pixels, with some to spare for wide symbols.
const CHARACTERS: usize = 122;
/// The characters of a definition that its name shows when it is pointed at.
const TOOLTIP: usize = 80;

/// The playground imports this script too, and calls it in its own way.
const DERIVATION_SCRIPT: &str =
    concat!(include_str!("html/derivation.js"), "showDerivation(document, highlight);\n");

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
        let mut last_part = 0;
        let tree = page.trees(&sheet.root, &mut last_part);
        let answer = |answer: &Answer| match answer {
            Answer::Part(line) => format!("<code>{}</code>", page.line(line)),
            Answer::Subtree(root) => {
                format!("<div class=\"tree\">{}</div>", page.trees(root, &mut last_part))
            }
        };
        let answers = Vec::from_iter(sheet.answers.iter().map(answer));
        let key = answer_key(&answers, &sheet.answer_legend, self.key);
        if self.key == Key::Only {
            return page.only(&key);
        }
        let main = format!(
            "<nav><button id=\"unfold\">Unfold all</button><button id=\"fold\">Fold all</button>\
             <span>Click a judgment to fold or unfold its premises.</span></nav>\n\
             <div id=\"tree\">{tree}</div>{key}",
        );
        page.whole(("Derivation", "judgments"), &main, DERIVATION_SCRIPT)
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

    /// The tree of `root`, and the parts that do not fit into it. Their numbers follow `last_part`.
    fn trees(&self, root: &Step, last_part: &mut usize) -> String {
        let line = |line: &Line| line.characters() as f64 + 1.5;
        let rule = |name: &str| name.chars().count() as f64 + 0.5;
        let ruler =
            Ruler { width: CHARACTERS as f64, gap: 2.5, part: 5.0, line: &line, rule: &rule };
        let mut html = String::new();
        for (index, tree) in ruler.split(root, *last_part).iter().enumerate() {
            let tree = self.tree(tree);
            if index == 0 {
                html += &tree;
            } else {
                *last_part += 1;
                let name = part_name(*last_part);
                html += &format!("\n<section id=\"D{last_part}\"><h2>{name}</h2>{tree}</section>");
            }
        }
        html
    }

    fn tree(&self, Tree { step, rows, .. }: &Tree) -> String {
        if step.judgment.hidden.is_some() {
            return self.line(&step.line());
        }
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
            _ => token_html(token),
        };
        line.0.iter().map(token).collect()
    }

    /// A page that has nothing but the program and the answer `key`.
    fn only(&self, key: &str) -> String {
        document("Answers for", &self.record.source, &self.record.variant, key)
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
        document(&title, &record.source, &record.variant, &format!("{body}\n{script}"))
    }
}

/// A whole page about the `program`, under these `variants`.
fn document(title: &str, program: &Source, variants: &str, body: &str) -> String {
    let body = format!("<pre id=\"source\">\n{}</pre>\n{body}", escape(shown_text(program)));
    document_without_source(title, program, variants, &body)
}

/// A whole page whose `body` shows the `program` in a way of its own.
fn document_without_source(title: &str, program: &Source, variants: &str, body: &str) -> String {
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{title} {name}</title>\n<style>\n{style}</style>\n</head>\n<body>\n\
         <h1>{title} <code>{name}</code> <small>{variants}</small></h1>\n{body}\n</body>\n</html>",
        name = escape(program.name()),
        variants = escape(variants),
        style = include_str!("html/page.css"),
    )
}

/// The `answers`, which are HTML already, with the `legend` of the names that only they have.
fn answer_key(answers: &[String], legend: &Legend, key: Key) -> String {
    if answers.is_empty() || key == Key::Omit {
        return String::new();
    }
    let items = String::from_iter(answers.iter().map(|answer| format!("<li>{answer}</li>")));
    let open = if key == Key::Only { " open" } else { "" };
    let legend = definitions(legend);
    format!(
        "\n<details{open}><summary>Answer key</summary><ol>{items}</ol><dl>{legend}</dl></details>"
    )
}

fn line_html(line: &Line) -> String {
    line.0.iter().map(token_html).collect()
}

fn token_html(token: &Token) -> String {
    match token {
        Token::Redex(starts) => if *starts { "<u>" } else { "</u>" }.into(),
        Token::Blank { number, characters } => {
            format!("<span class=\"blank\" style=\"width:{characters}ch\">({number})</span>")
        }
        _ => escape(&token.to_string()),
    }
}

fn paragraphs(remarks: &[String]) -> String {
    remarks.iter().map(|remark| format!("<p>{}</p>\n", escape(remark))).collect()
}

/// The content of the `<dl>` for `legend`.
fn definitions(legend: &Legend) -> String {
    let definition = |entry: &Rc<Entry>| {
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
    shown_text(&record.source)
}

fn shown_text(program: &Source) -> &str {
    let text = program.text();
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
