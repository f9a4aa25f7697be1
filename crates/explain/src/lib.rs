//! Showing the work: derivations and traces of real runs, for any language.
//!
//! Both keep formulas, which each renderer lays out for its own width. `Display` gives terminal text,
//! as the string fields do; there is also LaTeX, HTML and, with the `serde` feature, JSON.
//!
//! ```
//! use plkit_explain::{Derivation, Options};
//! use plkit_semantics::Variant;
//! use plkit_syntax::Source;
//!
//! let fvae = Variant::new(plkit_fvae::Fvae::new());
//! let derivation = Derivation::new(&fvae, &Source::new("sum", "1 + 2"), &Options::default())?;
//! assert_eq!(derivation.root.text(), "∅ ⊢ 1 + 2 ⇒ 3");
//! assert_eq!(derivation.root.premises.len(), 2);
//! # Ok::<(), plkit_explain::DeriveError>(())
//! ```

mod blanks;
mod cycles;
mod derivation;
mod exercise;
mod html;
#[cfg(feature = "serde")]
mod json;
mod latex;
mod layout;
mod line;
mod machine;
mod record;
mod scopes;
mod side_by_side;
mod split;
mod stepper;
mod text;
mod trace;

pub use derivation::{Derivation, DeriveError, Judgment};
pub use exercise::{HideError, Key};
#[cfg(feature = "serde")]
pub use json::outcome_json;
pub use latex::Latex;
pub use record::{Options, Record};
pub use scopes::Scopes;
pub use side_by_side::SideBySide;
#[doc(hidden)]
pub use stepper::Stepper;
pub use trace::{State, Trace};
