//! What `distinguish` and `check` share: their flags, and an answer as JSON.

use plkit::check::Answer;
use serde_json::{Map, Value};

use crate::interpreter::answer_json;
use crate::output::Format;

#[derive(clap::Args)]
pub(crate) struct SearchFlags {
    /// How many programs to try
    #[arg(long, value_name = "N", default_value_t = 10_000)]
    pub(crate) count: usize,
    /// Chooses the random programs
    #[arg(long, value_name = "S", default_value_t = 0)]
    pub(crate) seed: u64,
    #[command(flatten)]
    format: Format,
}

impl SearchFlags {
    pub(crate) fn is_json(&self) -> bool {
        self.format.is_json()
    }
}

/// The side with this `name`, whose `answer` is `text` in words.
pub(crate) fn side(name: &str, answer: &Answer, text: &str) -> Value {
    [("name".into(), name.into())]
        .into_iter()
        .chain(answer_json(answer, text))
        .collect::<Map<_, _>>()
        .into()
}
