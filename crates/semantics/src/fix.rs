//! Making the edits that syntax errors advise.

use plkit_diagnostics::{Edit, Limits, Position};

use crate::{ParseCache, Variant};

/// One edit can make another possible, but never a long chain of them.
const MOST_ROUNDS: usize = 4;

/// A text after the edits that its syntax errors were sure of.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fixed {
    /// The new text. It may still have errors.
    pub text: String,
    /// Each edit that was made: where, what stood there, and what stands there now. The place is in the
    /// text as the earlier rounds of edits had left it.
    pub changes: Vec<(Position, String, String)>,
}

impl Variant {
    /// `source` with the notation of exams and textbooks turned into this language's. That covers `λx.e`,
    /// symbols such as `×`, italic letters from a PDF, `/* */` and `val … in`. A program stays as it is.
    ///
    /// ```
    /// let fvae = plkit_semantics::Variant::new(plkit_fvae::Fvae::new());
    /// let fixed = fvae.fix("val f = 𝜆𝑥.𝑥 × 2 in f(21)", &Default::default());
    /// assert_eq!(fixed.text, "val f = x => x * 2; f(21)");
    /// ```
    pub fn fix(&self, source: &str, limits: &Limits) -> Fixed {
        let mut fixed = Fixed { text: source.into(), changes: Vec::new() };
        for _ in 0..MOST_ROUNDS {
            let error = self.syntax_error(&ParseCache::new(&fixed.text), limits);
            let Some(error) = error.filter(|error| !error.edits().is_empty()) else { break };
            fixed.changes.extend(changes(error.edits(), &fixed.text));
            fixed.text = Edit::apply(error.edits(), &fixed.text);
        }
        fixed
    }
}

fn changes(edits: &[Edit], text: &str) -> Vec<(Position, String, String)> {
    let mut changes = Vec::new();
    let mut position = Position { line: 1, column: 1 };
    let mut counted = 0;
    for edit in edits {
        let range = edit.span.within(text);
        let Some(passed) = text.get(counted..range.start) else { continue };
        position = position.after(passed);
        counted = range.start;
        changes.push((position, text[range].into(), edit.replacement.clone()));
    }
    changes
}
