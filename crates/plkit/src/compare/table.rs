//! A comparison as text.

use std::fmt;

use plkit_diagnostics::{Diagnostic, Limit, aligned, shorten};
use plkit_syntax::Spelling;

use super::{Comparison, Row};

/// The characters of a value that are shown.
const LONGEST_VALUE: usize = 200;

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut table = vec![("Variants".to_owned(), "Outcome".to_owned())];
        table
            .extend(self.merged(outcome_key).into_iter().map(|(names, row)| (names, outcome(row))));
        f.write_str(&aligned(&table))?;

        for (names, row) in self.merged(|row| row.translation.as_deref()) {
            write!(f, "\n\nTranslated for {names}:")?;
            for line in row.translation.iter().flat_map(|text| text.lines()) {
                write!(f, "\n  {line}")?;
            }
        }
        for divergence in self.divergences() {
            write!(f, "\n\n{divergence}")?;
        }
        let mut table = vec![("Variants".to_owned(), "Work".to_owned())];
        for (names, row) in self.merged(|row| row.work) {
            table.extend(row.work.map(|work| (names, work.to_string())));
        }
        if table.len() > 1 {
            write!(f, "\n\n{}", aligned(&table))?;
        }
        for row in &self.rows {
            if let Some(cycle) = &row.cycle {
                return write!(f, "\n\n{} goes round this cycle:\n{cycle}", row.variant);
            }
        }
        Ok(())
    }
}

impl Comparison {
    /// For each `key` that rows have, the names of those rows and the first of them.
    fn merged<'c, K: PartialEq>(
        &'c self,
        key: impl Fn(&'c Row) -> Option<K>,
    ) -> Vec<(String, &'c Row)> {
        let mut lines = Vec::<(String, &Row)>::new();
        for row in self.rows.iter().filter(|row| key(row).is_some()) {
            match lines.iter_mut().find(|(_, first)| key(first) == key(row)) {
                Some((names, _)) => *names += &format!(", {}", row.variant),
                None => lines.push((row.variant.clone(), row)),
            }
        }
        lines
    }
}

/// What the rows in one line of outcomes share. The variants of one group may have met different
/// limits, or failed in different texts. They then get a line each.
fn outcome_key(row: &Row) -> Option<(usize, Option<Limit>, Option<&str>)> {
    let error = row.outcome.as_ref().err();
    let failed_translation = error.and(row.translation.as_deref());
    Some((row.group, error.and_then(Diagnostic::limit), failed_translation))
}

fn outcome(row: &Row) -> String {
    let error = match &row.outcome {
        Ok(value) => return shorten(value, LONGEST_VALUE),
        Err(error) => error,
    };
    if let Some(Spelling { construct, example, .. }) = row.own_spelling {
        return format!("syntax error: writes {} differently, as `{example}`", construct.name());
    }
    match (row.lacks, row.position) {
        (Some(construct), _) => format!("syntax error: lacks {construct}"),
        (None, Some(position)) if row.translation.is_some() => {
            format!("{error} (at {position} of the translation)")
        }
        (None, Some(position)) => format!("{error} (at {position})"),
        (None, None) => error.to_string(),
    }
}
