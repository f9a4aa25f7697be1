//! Testing semantics, for any language.

#[cfg(feature = "serde")]
mod cases;

#[cfg(feature = "serde")]
pub use cases::{Case, CaseError, Expected};
