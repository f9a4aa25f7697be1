//! Showing the work: derivations and traces of real runs, for any language.
//!
//! Both are data. `Display` gives terminal text; there is also LaTeX, HTML and, with the `serde`
//! feature, JSON.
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

mod derivation;
mod html;
#[cfg(feature = "serde")]
mod json;
mod latex;
mod record;
mod scopes;
mod text;
mod trace;

pub use derivation::{Derivation, DeriveError, Judgment};
#[cfg(feature = "serde")]
pub use json::outcome_json;
pub use record::{Options, Record};
pub use scopes::Scopes;
pub use trace::{State, Trace};
