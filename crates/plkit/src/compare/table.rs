//! A comparison as text.

use std::fmt;

use plkit_diagnostics::{Diagnostic, aligned, shorten};

use super::{Comparison, Row};

/// The characters of a value that are shown.
const LONGEST_VALUE: usize = 200;

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // The variants of one group may have met different limits, and then get a line each.
        let key = |row: &Row| (row.group, row.outcome.as_ref().err().and_then(Diagnostic::limit));
        let mut lines = Vec::<(String, &Row)>::new();
        for row in &self.rows {
            match lines.iter_mut().find(|(_, first)| key(first) == key(row)) {
                Some((names, _)) => *names += &format!(", {}", row.variant),
                None => lines.push((row.variant.clone(), row)),
            }
        }
        let mut table = vec![("Variants".to_owned(), "Outcome".to_owned())];
        table.extend(lines.into_iter().map(|(names, row)| (names, outcome(row))));
        f.write_str(&aligned(&table))?;

        for divergence in self.divergences() {
            write!(f, "\n\n{divergence}")?;
        }
        for row in &self.rows {
            if let Some(cycle) = &row.cycle {
                return write!(f, "\n\n{} goes round this cycle:\n{cycle}", row.variant);
            }
        }
        Ok(())
    }
}

fn outcome(row: &Row) -> String {
    match (&row.outcome, row.lacks, row.position) {
        (Ok(value), ..) => shorten(value, LONGEST_VALUE),
        (Err(_), Some(construct), _) => format!("syntax error: lacks {construct}"),
        (Err(error), None, Some(position)) => format!("{error} (at {position})"),
        (Err(error), None, None) => error.to_string(),
    }
}
