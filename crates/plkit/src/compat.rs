//! Superseded items, which keep programs that were written for an earlier release working.

#![allow(deprecated)]

mod choice;
mod lang;

pub use self::choice::Choice;
pub use self::lang::Lang;
use crate::{ChoiceError, Divergence, Limits, Registry, Session};

#[doc(hidden)]
#[deprecated = "renamed to `Divergence`"]
pub type Parting = Divergence;

impl Session {
    #[doc(hidden)]
    #[deprecated = "use `Session::of`"]
    pub fn new(choice: Choice) -> Result<Self, ChoiceError> {
        Self::of(&Registry::builtin(), &choice.full_name())
    }

    /// The latest variant of the session that is built in.
    #[doc(hidden)]
    #[deprecated = "use `Session::variant`"]
    pub fn choice(&self) -> Choice {
        let latest = self.used_variants.iter().rev().find_map(|name| name.parse().ok());
        latest.unwrap_or(Lang::Fiber.into())
    }

    /// Gives the number of inputs that do not work in the new variant.
    #[doc(hidden)]
    #[deprecated = "use `Session::switch_to`"]
    pub fn switch(&mut self, choice: Choice, limits: &Limits) -> Result<usize, ChoiceError> {
        self.change_variant(&choice.full_name(), limits)
    }
}
