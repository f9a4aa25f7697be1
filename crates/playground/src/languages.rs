//! The menu of languages, and what the page offers for a variant.

use plkit::semantics::Semantics;
use plkit::{ChoiceError, Registry, Variant};
use plkit_practice::Kind;
use serde::Serialize;

#[derive(Serialize)]
pub(crate) struct Language {
    name: &'static str,
    title: &'static str,
}

/// A variant, taken apart for the page's controls.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Offer {
    /// The name of its language, and its own usual name.
    language: &'static str,
    variant: String,
    switches: Vec<Switch>,
    has_derivation: bool,
    has_types: bool,
    questions: [Kind; 3],
}

/// A choice that is on or off, such as dynamic scoping.
#[derive(Serialize)]
struct Switch {
    label: String,
    /// What it adds to the name of a variant.
    word: &'static str,
}

pub(crate) fn all(registry: &Registry) -> Vec<Language> {
    let languages = registry.languages().iter();
    languages.map(|language| Language { name: language.name(), title: language.title() }).collect()
}

impl Offer {
    pub(crate) fn new(variant: &Variant, registry: &Registry) -> Result<Self, ChoiceError> {
        let language = registry.language(variant.name())?;
        let mut switches = Vec::new();
        for (what, words) in language.compared_strategies() {
            let other_words = words.iter().skip(1);
            switches
                .extend(other_words.map(|word| Switch { label: format!("{word} {what}"), word }));
        }
        Ok(Self {
            language: language.name(),
            variant: variant.name().into(),
            switches,
            has_derivation: variant.semantics() == Semantics::BigStep,
            has_types: variant.typing().is_some(),
            questions: Kind::all_for(variant),
        })
    }
}
