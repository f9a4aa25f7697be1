//! Derivations and traces for a terminal.

use std::fmt::{self, Display, Formatter};

use crate::{Derivation, Judgment, Record, Trace};

/// The tree with its conclusion on top, and each premise below its judgment.
impl Display for Derivation {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        tree(f, &self.root, "")?;
        footer(f, &self.record, "judgments")
    }
}

/// One state on each line, after the rule that led to it.
impl Display for Trace {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let width = self.states.iter().map(|state| state.rule.chars().count()).max().unwrap_or(0);
        let line = |state: &crate::State| format!("{:width$}  {}", state.rule, state.indented());
        f.write_str(&Vec::from_iter(self.states.iter().map(line)).join("\n"))?;
        footer(f, &self.record, "states")
    }
}

fn tree(f: &mut Formatter<'_>, judgment: &Judgment, margin: &str) -> fmt::Result {
    write!(f, "[{}] {}", judgment.rule, judgment.text())?;
    if let Some(error) = &judgment.error {
        write!(f, "   ✗ {}", error.kind())?;
    }
    for (index, premise) in judgment.premises.iter().enumerate() {
        let is_last = index + 1 == judgment.premises.len() && judgment.omitted == 0;
        let (branch, stem) = if is_last { ("└─ ", "   ") } else { ("├─ ", "│  ") };
        write!(f, "\n{margin}{branch}")?;
        tree(f, premise, &format!("{margin}{stem}"))?;
    }
    judgment.ellipsis().map_or(Ok(()), |more| write!(f, "\n{margin}└─ {more}"))
}

fn footer(f: &mut Formatter<'_>, record: &Record, items: &str) -> fmt::Result {
    if !record.legend.is_empty() {
        f.write_str("\n\nwhere")?;
    }
    for (name, definition) in &record.legend {
        write!(f, "\n  {name} = {definition}")?;
    }
    let remarks = record.remarks(items);
    if remarks.is_empty() { Ok(()) } else { write!(f, "\n\n{}", remarks.join("\n")) }
}
