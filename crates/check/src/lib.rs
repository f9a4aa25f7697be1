//! Property-testing semantics, for any language.
//!
//! A language that implements [`Generate`] gets random programs, systematic [`Probe`]s,
//! [`all_programs`] up to a size, shrunk counterexamples, the [`laws`], and [`Differential`] runs
//! between any two [`Implementation`]s of it.
//!
//! ```
//! use plkit_check::Answer;
//!
//! // A kind of error is compared only when both sides give one.
//! let theirs = Answer::from_line("error");
//! assert!(theirs.agrees_with(&Answer::from_line("error: division by zero")));
//! assert!(!theirs.agrees_with(&Answer::from_line("42")));
//! ```
//!
//! The features are `proptest` for a strategy and for testing a pass, `serde` for case files, and
//! `process` for testing an interpreter that is another program.

pub mod laws;
#[doc(hidden)]
pub mod search;
#[doc(hidden)]
pub mod swarm;

mod annotations;
mod answer;
#[cfg(feature = "serde")]
mod cases;
mod dice;
mod differential;
mod enumerate;
#[cfg(feature = "process")]
mod external;
mod fuel;
mod generate;
mod names;
#[cfg(feature = "proptest")]
mod pass_test;
mod probes;
mod program;
mod repair;
mod scope;
mod shrink;
#[cfg(feature = "proptest")]
mod strategy;
mod summary;

pub use answer::{Answer, Implementation, test_limits};
#[cfg(feature = "serde")]
pub use cases::{Case, CaseError, Expected};
pub use dice::{Dice, Faults};
pub use differential::{Differential, Disagreement, Report};
pub use enumerate::all_programs;
#[cfg(feature = "process")]
pub use external::{ConnectionFailure, External};
pub use fuel::Fuel;
pub use generate::{Generate, Generator};
#[cfg(feature = "proptest")]
pub use pass_test::{Counterexample, PassTest, PassTestError};
pub use probes::{Plan, Probe};
pub use program::Program;
pub use scope::Scope;
#[cfg(feature = "proptest")]
pub use strategy::{Programs, programs, programs_up_to};
pub use summary::Summary;
