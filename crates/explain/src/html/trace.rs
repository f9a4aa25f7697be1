//! A trace as a page that steps through its states.

use plkit_semantics::Formula;

use super::picture::Scene;
use super::scene::{Detail, Snapshot};
use super::{CHARACTERS, Page, answer_key, cycle_mark, escape, line_html, place, shown_source};
use crate::layout::{Layout, Widths};
use crate::line::{BARS, Line};
use crate::{Key, State, Trace};

/// A page has all its pictures in it. The first of these is tried first, and the others if the pictures
/// get too large. With each of them, a picture has the whole chain of the environment in use.
const DETAILS: [Detail; 3] = [
    Detail { objects: 60, items: 6, is_unfolded: false },
    Detail { objects: 12, items: 4, is_unfolded: false },
    Detail { objects: 3, items: 2, is_unfolded: false },
];
const BYTES_PER_PICTURE: usize = 2_600;
const LEAST_BYTES: usize = 700_000;

/// What the pictures mean, and what is added where they have environments.
const KEY: &str = "Colour marks what is new in the picture.";
const ENVIRONMENT_KEY: &str = " The environment with a thick edge is in use. In a card, each \
                               environment extends the one below it, and a dashed arrow leads on.";

/// The playground has a stepper of its own, which draws each state on demand.
const SCRIPT: &str = concat!(include_str!("trace.js"), "showTrace(document, highlight);\n");

/// A state in the list of states.
pub(super) struct StateItem<'a> {
    pub(super) rule: &'static str,
    pub(super) line: &'a Line,
    pub(super) has_arrow: bool,
    pub(super) indent: usize,
    pub(super) is_in_cycle: bool,
}

impl Trace {
    /// A page that steps through the states. It draws each, and highlights its expression.
    pub fn to_html(&self) -> String {
        let mut layout = Layout::new(&self.record, Widths::of_line(CHARACTERS).for_trace(self));
        let lines = self.lines(&mut layout);
        let pictures = self.pictures(&mut layout);
        let legend = layout.take_legend();
        let answers = self.answer_lines(&mut layout);
        let answers =
            Vec::from_iter(answers.iter().map(|line| format!("<code>{}</code>", line_html(line))));
        let key = answer_key(&answers, &layout.take_legend(), self.key);
        let page = Page::new(&self.record, &legend, false);
        if self.key == Key::Only {
            return page.only(&key);
        }

        let item = |(index, (state, line)): (usize, (&State, &Line))| {
            let item = StateItem {
                rule: state.rule,
                line,
                has_arrow: self.has_arrow(index),
                indent: state.indent(),
                is_in_cycle: self.record.is_in_cycle(state.place),
            };
            item.to_html(&place(state.span, shown_source(&self.record)))
        };
        let items = String::from_iter(self.states.iter().zip(&lines).enumerate().map(item));
        let class = if self.is_machine() { " class=\"machine\"" } else { "" };
        let has_environments = legend.entries.iter().any(|entry| entry.name.is_environment());
        let environment_key = if has_environments { ENVIRONMENT_KEY } else { "" };
        let main = format!(
            "<nav><button id=\"first\">First</button><button id=\"back\">Back</button>\
             <button id=\"next\">Next</button><button id=\"last\">Last</button>\
             <output id=\"position\"></output><span>Or use the arrow keys, Home and End.</span></nav>\n\
             <ol id=\"states\"{class}>\n{items}</ol>\n<div id=\"pictures\">\n{pictures}</div>\n\
             <p class=\"key\">{KEY}{environment_key}</p>{key}",
        );
        page.whole(("Trace", "states"), &main, SCRIPT)
    }

    /// A `<figure>` for each state.
    fn pictures(&self, layout: &mut Layout) -> String {
        let snapshots = self.snapshots();
        let mut all = String::new();
        for detail in DETAILS {
            let mut before = None;
            let picture = |snapshot: &Option<Snapshot>| {
                let scene = snapshot.as_ref().map(|snapshot| snapshot.scene(layout, detail));
                let figure = figure(scene.as_ref(), before.as_ref());
                before = scene;
                figure
            };
            all = snapshots.iter().map(picture).collect();
            if all.len() <= LEAST_BYTES.max(BYTES_PER_PICTURE * snapshots.len()) {
                break;
            }
        }
        all
    }

    /// What to draw for each state. A hidden state has no picture, and no other picture tells of it.
    fn snapshots(&self) -> Vec<Option<Snapshot<'_>>> {
        fn formula(state: &State) -> Option<&Formula> {
            state.blank.is_none().then_some(&state.depiction.formula)
        }
        // The present judgment, after those round it.
        let mut open = Vec::<&State>::new();
        let mut previous = None;
        let mut snapshots = Vec::new();
        for state in &self.states {
            open.truncate(state.depth);
            open.push(state);
            let calls = open.windows(2).rev().filter(|pair| pair[1].is_body_of_call);
            let calls = calls.filter_map(|pair| formula(pair[0])).collect();
            snapshots.push(formula(state).map(|formula| Snapshot { formula, previous, calls }));
            previous = formula(state);
        }
        snapshots
    }
}

impl StateItem<'_> {
    /// An `<li>` with these `attributes`.
    pub(super) fn to_html(&self, attributes: &str) -> String {
        let mark = cycle_mark(self.is_in_cycle);
        let code = match self.line.stacks() {
            Some([tasks, values]) => {
                let [tasks, values] = [&tasks, &values].map(line_html);
                format!("<span>{tasks}</span><span>{BARS}{values}{mark}</span>")
            }
            None => line_html(self.line) + &mark,
        };
        let style = match self.indent {
            0 => String::new(),
            indent => format!(" style=\"--indent:{indent}\""),
        };
        let arrow = if self.has_arrow { "→ " } else { "" };
        let rule = escape(self.rule);
        format!(
            "<li {attributes}><span class=\"rule\">{arrow}{rule}</span><code{style}>{code}</code></li>\n"
        )
    }
}

fn figure(scene: Option<&Scene>, before: Option<&Scene>) -> String {
    let picture = scene.map(|scene| scene.draw(before)).unwrap_or_default();
    let caption = match scene.map_or(0, |scene| scene.folded) {
        0 => String::new(),
        count => format!("<p class=\"key\">Not drawn: {count} more. The legend has them.</p>"),
    };
    format!("<figure hidden>{picture}{caption}</figure>\n")
}
