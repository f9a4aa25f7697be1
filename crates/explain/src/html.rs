//! Derivations and traces as web pages that need no other file.

use plkit_diagnostics::{Span, is_line_break, printable};

use crate::{Derivation, Judgment, Record, Trace};

/// The bytes of a program that a page shows.
const SOURCE_SHOWN: usize = 100_000;

impl Derivation {
    /// A page with a proof tree that folds, and that highlights the source of each judgment.
    pub fn to_html(&self) -> String {
        let tree = judgment(&self.root, shown_source(&self.record));
        let main = format!(
            "<nav><button id=\"unfold\">Unfold all</button><button id=\"fold\">Fold all</button>\
             <span>Click a judgment to fold or unfold its premises.</span></nav>\n\
             <div id=\"tree\">{tree}</div>"
        );
        page(&self.record, ("Derivation", "judgments"), &main, include_str!("html/derivation.js"))
    }
}

impl Trace {
    /// A page that steps through the states, and highlights the expression of each.
    pub fn to_html(&self) -> String {
        let item = |state: &crate::State| {
            let place = place(state.span, shown_source(&self.record));
            let (rule, text) = (escape(state.rule), escape(&state.indented()));
            format!("<li {place}><span class=\"rule\">{rule}</span><code>{text}</code></li>\n")
        };
        let main = format!(
            "<nav><button id=\"first\">First</button><button id=\"back\">Back</button>\
             <button id=\"next\">Next</button><button id=\"last\">Last</button>\
             <output id=\"position\"></output><span>Or use the arrow keys, Home and End.</span></nav>\n\
             <ol id=\"states\">\n{}</ol>",
            String::from_iter(self.states.iter().map(item)),
        );
        page(&self.record, ("Trace", "states"), &main, include_str!("html/trace.js"))
    }
}

fn judgment(node: &Judgment, source: &str) -> String {
    let mut premises = String::from_iter(node.premises.iter().map(|it| judgment(it, source)));
    premises.extend(node.ellipsis().map(|more| format!("<span class=\"more\">{more}</span>")));
    premises
        .extend(node.error.iter().map(|it| format!("<span class=\"error\">{}</span>", it.kind())));
    let class = match (&node.error, &node.result) {
        (Some(_), _) => "node failed",
        (None, None) => "node unfinished",
        (None, Some(_)) => "node",
    };
    format!(
        "<div class=\"{class}\"><div class=\"premises\">{premises}</div>\
         <button class=\"judgment\" {}>{}</button><span class=\"rule\">{}</span></div>",
        place(node.span, source),
        escape(&node.text()),
        escape(node.rule),
    )
}

fn page(record: &Record, (kind, items): (&str, &str), main: &str, script: &str) -> String {
    let source = shown_source(record);
    let mut remarks = record.remarks(items);
    if source.len() < record.source.text().len() {
        remarks.push(format!("Only the first {} bytes of the program are shown.", source.len()));
    }
    let remarks = String::from_iter(remarks.iter().map(|it| format!("<p>{}</p>\n", escape(it))));
    let define = |(name, it): &(String, String)| {
        format!("<dt>{}</dt><dd>{}</dd>\n", escape(name), escape(it))
    };
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{kind} of {name}</title>\n<style>\n{style}</style>\n</head>\n<body>\n\
         <h1>{kind} of <code>{name}</code> <small>{variant}</small></h1>\n\
         <pre id=\"source\">\n{source}</pre>\n{main}\n{remarks}<dl id=\"legend\">{legend}</dl>\n\
         <script>\n{highlight}{script}</script>\n</body>\n</html>",
        name = escape(record.source.name()),
        variant = escape(&record.variant),
        source = escape(source),
        legend = String::from_iter(record.legend.iter().map(define)),
        style = include_str!("html/page.css"),
        highlight = include_str!("html/highlight.js"),
    )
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
