//! What it takes to be a plkit language, and how one is run.
//!
//! A language implements [`Language`], and [`BigStep`] or [`SmallStep`] for its evaluator. A typed
//! one also has [`TypeRules`]. Wrapped in a
//! [`Variant`], it works with every tool. A [`Run`] holds an evaluation to its limits and tells an
//! [`Observer`] what happens.
//!
//! ```
//! use plkit_diagnostics::{ErrorKind, Limits, Span};
//! use plkit_semantics::Run;
//!
//! let mut run = Run::new(&Limits::default().with_steps(100));
//! let stopped = loop {
//!     if let Err(error) = run.step(Span::default()) {
//!         break error;
//!     }
//! };
//! assert_eq!(stopped.kind(), ErrorKind::LimitExceeded);
//! ```

pub mod errors;
#[doc(hidden)]
pub mod internal;

mod big_step;
mod call_sites;
mod compat;
mod fix;
mod formula;
mod interactive;
mod judgment;
mod language;
mod notation;
mod observer;
mod parse_cache;
mod repl;
mod run;
mod setup;
mod small_step;
mod type_checker;
mod type_rules;
mod value;
mod variant;

pub use big_step::{BigStep, Conclusion, Step};
pub use fix::Fixed;
pub use formula::{Digest, Formula, Label, LabelKind, Phrase, Sort};
pub use interactive::{Interactive, ReplState};
pub use judgment::Goal;
pub use language::{Language, Semantics, View, variant_name};
pub use notation::Notation;
pub use observer::{Depict, Observer};
pub use parse_cache::ParseCache;
pub use repl::ReplBackend;
pub use run::Run;
pub use setup::Setup;
pub use small_step::{Continuation, SmallStep, Stacks, Task};
pub use type_checker::TypeChecker;
pub use type_rules::{TypeContext, TypeRules};
pub use value::RuntimeValue;
pub use variant::{Outcome, Variant};

#[doc(hidden)]
#[allow(deprecated)]
pub use {
    compat::{Reading, State},
    observer::compat::Text,
};
