//! The built-in strategies as enums, for choosing one at run time. Each prints as its word in the name
//! of a variant, and parses from that word.

use std::{fmt, str::FromStr};

use plkit_diagnostics::pad;
use plkit_values::{Dynamic, Env, Scoping, Static};

use crate::ChoiceError;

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
            pub(crate) const NAMES: &[&str] = &[$($word),+];

            pub(crate) fn word(self) -> &'static str {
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
