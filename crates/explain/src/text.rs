//! Derivations and traces for a terminal.

use std::fmt::{self, Display, Formatter};

use plkit_semantics::Semantics;

use crate::line::BARS;
use crate::record::CYCLE_MARK;
use crate::{Derivation, Judgment, Key, Record, Trace};

/// The tree with its conclusion on top, and each premise below its judgment.
impl Display for Derivation {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if self.key != Key::Only {
            tree(f, &self.root, &self.record, "")?;
            footer(f, &self.record, "judgments")?;
        }
        answer_key(f, &self.answers, &self.answer_legend, self.key)
    }
}

/// One state on each line, with the rule that led to it. A machine's are aligned on `||`.
impl Display for Trace {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if self.key != Key::Only {
            self.write_states(f)?;
            footer(f, &self.record, "states")?;
        }
        answer_key(f, &self.answers, &self.answer_legend, self.key)
    }
}

/// The lines of the tree that ends in `judgment`.
pub(crate) fn subtree(judgment: &Judgment, record: &Record) -> String {
    fmt::from_fn(|f| tree(f, judgment, record, "")).to_string()
}

impl Trace {
    fn write_states(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let lines = Vec::from_iter(self.states.iter().map(|state| state.line()));
        let halves = Vec::from_iter(
            lines
                .iter()
                .map(|line| line.stacks().map(|halves| halves.map(|half| half.to_string()))),
        );
        let widest = |texts: &mut dyn Iterator<Item = &str>| {
            texts.map(|text| text.chars().count()).max().unwrap_or(0)
        };
        let rules = widest(&mut self.states.iter().map(|state| state.rule));
        let [left, right] =
            [0, 1].map(|side| widest(&mut halves.iter().flatten().map(|pair| pair[side].as_str())));
        for (index, state) in self.states.iter().enumerate() {
            let arrow = match self.semantics {
                Semantics::BigStep => "",
                _ if self.has_arrow(index) => "→ ",
                _ => "  ",
            };
            write!(f, "{}{arrow}", if index == 0 { "" } else { "\n" })?;
            match &halves[index] {
                Some([tasks, values]) => {
                    write!(f, "{tasks:>left$}{BARS}{values:0$}  {1}", right.min(40), state.rule)?
                }
                None => write!(
                    f,
                    "{:rules$}  {:indent$}{:#}",
                    state.rule,
                    "",
                    lines[index],
                    indent = state.indent()
                )?,
            }
            if self.record.is_in_cycle(state.place) {
                write!(f, "   {CYCLE_MARK}")?;
            }
        }
        Ok(())
    }
}

fn tree(f: &mut Formatter<'_>, judgment: &Judgment, record: &Record, margin: &str) -> fmt::Result {
    if judgment.hidden.is_none() {
        write!(f, "[{}] ", judgment.rule)?;
    }
    f.write_str(&judgment.text())?;
    if !judgment.conditions.is_empty() {
        write!(f, "   since {}", judgment.conditions.join(" and "))?;
    }
    if record.is_in_cycle(judgment.place) {
        write!(f, "   {CYCLE_MARK}")?;
    }
    if let Some(failure) = judgment.failure() {
        write!(f, "   ✗ {failure}")?;
    }
    for (index, premise) in judgment.premises.iter().enumerate() {
        let is_last = index + 1 == judgment.premises.len() && judgment.omitted == 0;
        let (branch, stem) = if is_last { ("└─ ", "   ") } else { ("├─ ", "│  ") };
        write!(f, "\n{margin}{branch}")?;
        tree(f, premise, record, &format!("{margin}{stem}"))?;
    }
    judgment.ellipsis().map_or(Ok(()), |more| write!(f, "\n{margin}└─ {more}"))
}

fn footer(f: &mut Formatter<'_>, record: &Record, items: &str) -> fmt::Result {
    legend(f, &record.legend)?;
    let remarks = record.remarks(items, record.undefined);
    if remarks.is_empty() { Ok(()) } else { write!(f, "\n\n{}", remarks.join("\n")) }
}

fn legend(f: &mut Formatter<'_>, entries: &[(String, String)]) -> fmt::Result {
    if !entries.is_empty() {
        f.write_str("\n\nwhere")?;
    }
    entries.iter().try_for_each(|(name, definition)| write!(f, "\n  {name} = {definition}"))
}

fn answer_key(
    f: &mut Formatter<'_>,
    answers: &[String],
    names: &[(String, String)],
    key: Key,
) -> fmt::Result {
    if answers.is_empty() || key == Key::Omit {
        return Ok(());
    }
    f.write_str(if key == Key::Only { "Answer key" } else { "\n\nAnswer key" })?;
    for (number, answer) in (1..).zip(answers) {
        let head = format!("  ({number})  ");
        let margin = format!("\n{}", " ".repeat(head.len()));
        write!(f, "\n{head}{}", answer.replace('\n', &margin))?;
    }
    legend(f, names)
}
