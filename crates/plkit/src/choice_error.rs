use std::{error::Error, fmt};

use plkit_diagnostics::brief;

/// The error for the name of a variant: an unknown word, or strategies that do not go together.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ChoiceError(pub(crate) String);

impl ChoiceError {
    pub(crate) fn unknown(what: &str, text: &str, known: &[impl ToString]) -> Self {
        let known = Vec::from_iter(known.iter().map(ToString::to_string)).join(", ");
        let advice = if known.is_empty() { "there is none to choose" } else { "choose from " };
        Self(format!("unknown {what} `{}`; {advice}{known}", brief(text)))
    }
}

impl fmt::Display for ChoiceError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl Error for ChoiceError {}
