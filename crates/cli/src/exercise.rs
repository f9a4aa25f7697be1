//! The flags that make a question of a derivation or a trace.

use clap::ValueEnum;
use plkit::explain::{Derivation, HideError, Key, Trace};

use crate::output::{Failure, Result};

/// The most lines that one range of `--hide-at` may have.
const LONGEST_RANGE: usize = 100_000;

#[derive(clap::Args)]
pub(crate) struct ExerciseFlags {
    /// Leave out this many subtrees or states, and give the answer key apart
    #[arg(long, value_name = "N", default_value_t = 0, hide_default_value = true)]
    hide: usize,
    /// Leave out the subtrees or states that start in these lines of the text output, such as 3,5-7
    #[arg(long, value_name = "LINES", value_delimiter = ',', value_parser = lines, conflicts_with = "hide")]
    hide_at: Vec<Lines>,
    /// Chooses what --hide leaves out
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    /// Where the answer key goes
    #[arg(long, value_enum, default_value_t = KeyFlag::After)]
    key: KeyFlag,
}

#[derive(Clone)]
struct Lines(std::ops::RangeInclusive<usize>);

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum KeyFlag {
    /// After the question
    After,
    /// Nowhere
    Omit,
    /// In the place of the question
    Only,
}

impl ExerciseFlags {
    pub(crate) fn derivation(&self, whole: Derivation) -> Result<Derivation> {
        let exercise = match self.hide {
            0 if self.hide_at.is_empty() => whole,
            0 => whole.with_hidden_lines(&self.lines()).map_err(wrong_lines)?,
            count => whole.with_hidden_subtrees(count, self.seed),
        };
        let key = self.key("derivation", exercise.answers.len())?;
        Ok(exercise.with_key(key))
    }

    pub(crate) fn trace(&self, whole: Trace) -> Result<Trace> {
        let exercise = match self.hide {
            0 if self.hide_at.is_empty() => whole,
            0 => whole.with_hidden_lines(&self.lines()).map_err(wrong_lines)?,
            count => whole.with_hidden_states(count, self.seed),
        };
        let key = self.key("trace", exercise.answers.len())?;
        Ok(exercise.with_key(key))
    }

    /// Whether the output would have both a question and its answer key.
    pub(crate) fn has_key_after_question(&self) -> bool {
        self.key == KeyFlag::After && (self.hide > 0 || !self.hide_at.is_empty())
    }

    fn lines(&self) -> Vec<usize> {
        self.hide_at.iter().flat_map(|lines| lines.0.clone()).collect()
    }

    /// Where the key goes, if the `document` has got all the blanks that were asked for.
    fn key(&self, document: &str, blank_count: usize) -> Result<Key> {
        if blank_count < self.hide {
            let problem = format!("this {document} has only {blank_count} to hide");
            return Err(Failure::usage(format!("--hide {} is too many: {problem}", self.hide)));
        }
        match self.key {
            KeyFlag::After => Ok(Key::After),
            KeyFlag::Omit => Ok(Key::Omit),
            KeyFlag::Only if blank_count > 0 => Ok(Key::Only),
            KeyFlag::Only => Err(Failure::usage("--key only needs --hide or --hide-at")),
        }
    }
}

fn wrong_lines(error: HideError) -> Failure {
    Failure::usage(format!("--hide-at: {error}"))
}

fn lines(text: &str) -> std::result::Result<Lines, String> {
    let (first, last) = text.split_once('-').unwrap_or((text, text));
    match [first, last].map(|number| number.trim().parse::<usize>()) {
        [Ok(first), Ok(last)] if first <= last && last - first < LONGEST_RANGE => {
            Ok(Lines(first..=last))
        }
        _ => Err("expected the number of a line, or a range such as 5-7".into()),
    }
}
