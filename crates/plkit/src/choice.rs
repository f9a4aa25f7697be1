//! A built-in language and its strategies as a typed value. [`Registry`] makes the variant.

use std::{error::Error, fmt, str::FromStr};

use plkit_diagnostics::{brief, pad};

use crate::{Dynamic, Env, Lang, Registry, Scoping, Static, Variant};

/// The built-in variant with a name such as `fiber`, `fvae:dynamic` or `bfae:dynamic:in-place`.
///
/// ```
/// let xfiber = plkit::variant("xfiber")?;
/// assert_eq!(xfiber.run("1 + vcc k; k(2)", &plkit::Limits::default())?, "3");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// Fails if the language or a strategy is unknown, or if two strategies do not go together.
pub fn variant(name: &str) -> Result<Variant, ChoiceError> {
    Registry::builtin().variant(name)
}

/// A built-in language and the strategies to run it with. It parses from a variant's name.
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

/// A built-in [`Scoping`], chosen at run time.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum ScopingKind {
    /// [`Static`]
    #[default]
    Static,
    /// [`Dynamic`]
    Dynamic,
}

/// A built-in [`Store`](crate::Store), chosen at run time.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum StoreKind {
    /// [`PersistentStore`](crate::PersistentStore)
    #[default]
    Persistent,
    /// [`InPlaceStore`](crate::InPlaceStore)
    InPlace,
}

/// What evaluates a program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// The evaluator that mirrors the language's rules.
    Rules,
    /// The fast engine. It needs static scoping, and the `vm` feature.
    Vm,
}

/// A name that means nothing, or strategies that do not go with the language.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ChoiceError(pub(crate) String);

impl Choice {
    /// The number of records that `lazyrec:force` evaluates.
    pub const FORCED_RECORDS: usize = 2_000;

    /// The variant, unless the language lacks one of the strategies.
    pub fn variant(self) -> Result<Variant, ChoiceError> {
        let variant = variant(&self.full_name())?;
        // As in `Display`, the name has no number.
        let name = variant.name().split('=').next().unwrap_or_default().to_owned();
        Ok(variant.with_name(name))
    }

    /// The name, with the number of records that are forced unless that is the usual one.
    pub(crate) fn full_name(self) -> String {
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

impl Scoping for ScopingKind {
    fn name(&self) -> &str {
        self.word()
    }

    fn body_env<V: Clone>(&self, closure: &Env<V>, caller: &Env<V>) -> Env<V> {
        match self {
            Self::Static => Static.body_env(closure, caller),
            Self::Dynamic => Dynamic.body_env(closure, caller),
        }
    }

    fn is_static(&self) -> bool {
        *self == Self::Static
    }
}

/// Gives each variant of an enum the word that it prints as and parses from.
macro_rules! words {
    ($type:ident, $what:literal, $($variant:ident = $word:literal),+) => {
        impl $type {
            const NAMES: &[&str] = &[$($word),+];

            fn word(self) -> &'static str {
                match self { $(Self::$variant => $word),+ }
            }
        }

        impl FromStr for $type {
            type Err = ChoiceError;

            fn from_str(text: &str) -> Result<Self, ChoiceError> {
                match text.to_ascii_lowercase().as_str() {
                    $($word => Ok(Self::$variant),)+
                    _ => Err(ChoiceError::unknown($what, text, Self::NAMES)),
                }
            }
        }

        impl fmt::Display for $type {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                pad(f, self.word())
            }
        }
    };
}

words!(ScopingKind, "scoping", Static = "static", Dynamic = "dynamic");
words!(StoreKind, "store", Persistent = "persistent", InPlace = "in-place");
words!(Engine, "engine", Rules = "rules", Vm = "vm");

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
