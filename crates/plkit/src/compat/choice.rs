use std::{fmt, str::FromStr};

use plkit_diagnostics::pad;

use super::Lang;
use crate::builtin::{self, variant};
use crate::{ChoiceError, Engine, ScopingKind, StoreKind, Variant};

/// A built-in language and the strategies to run it with. It parses from a variant's name.
#[deprecated = "use the name of a variant, with `Registry::variant`"]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Choice {
    /// The language.
    pub lang: Lang,
    /// Its scoping.
    pub scoping: ScopingKind,
    /// Its store, if it has boxes.
    pub store: StoreKind,
    /// Its engine, or `None` for the fastest that it has.
    pub engine: Option<Engine>,
    /// How many records of a lazy result have their fields evaluated. In a name it is `force`.
    pub force: Option<usize>,
}

impl Choice {
    /// The number of records that `lazyrec:force` evaluates.
    pub const FORCED_RECORDS: usize = builtin::FORCED_RECORDS;

    /// The variant, unless the language lacks one of the strategies.
    pub fn variant(self) -> Result<Variant, ChoiceError> {
        let variant = variant(&self.full_name())?;
        // As in `Display`, the name has no number.
        let name = variant.name().split('=').next().unwrap_or_default().to_owned();
        Ok(variant.with_name(name))
    }

    /// The name, with the number of records that are forced unless that is the usual one.
    pub(super) fn full_name(self) -> String {
        let unusual = self.force.filter(|records| *records != Self::FORCED_RECORDS);
        unusual.map_or(self.to_string(), |records| format!("{self}={records}"))
    }
}

impl From<Lang> for Choice {
    fn from(lang: Lang) -> Self {
        Self {
            lang,
            scoping: ScopingKind::default(),
            store: StoreKind::default(),
            engine: None,
            force: None,
        }
    }
}

impl FromStr for Choice {
    type Err = ChoiceError;

    fn from_str(name: &str) -> Result<Self, ChoiceError> {
        let mut words = name.split(':').map(str::trim);
        let mut choice = Self::from(words.next().unwrap_or_default().parse::<Lang>()?);
        for word in words {
            if let Ok(scoping) = word.parse() {
                choice.scoping = scoping;
            } else if let Ok(store) = word.parse() {
                choice.store = store;
            } else if let Ok(engine) = word.parse() {
                choice.engine = Some(engine);
            } else if word.eq_ignore_ascii_case("force") {
                choice.force = Some(Self::FORCED_RECORDS);
            } else if let Some(records) = word.to_ascii_lowercase().strip_prefix("force=")
                && let Ok(records) = records.parse()
            {
                choice.force = Some(records);
            } else {
                let known =
                    [ScopingKind::NAMES, StoreKind::NAMES, Engine::NAMES, &["force"]].concat();
                return Err(ChoiceError::unknown("strategy", word, &known));
            }
        }
        Ok(choice)
    }
}

impl fmt::Display for Choice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut strategies = vec![self.scoping.word(), self.store.word()];
        strategies.extend(self.engine.map(Engine::word));
        strategies.extend(self.force.map(|_| "force"));
        pad(f, plkit_semantics::variant_name(self.lang.name(), &strategies))
    }
}
