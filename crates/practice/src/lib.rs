//! Questions about a program, and the marking of their answers. The playground's Practice view shows them.
//! This crate is for plkit's own use, so its items are hidden, and may change in any version.
//!
//! ```
//! use plkit::{Limits, Registry};
//! use plkit_practice::{Kind, Subject};
//!
//! let source = "val n = 1; val f = x => x + n; val n = 100; f(0)";
//! let subject = Subject::new(&Registry::builtin(), "fvae", source, &Limits::default())?;
//! let question = subject.question(Kind::Result, 0, 0)?;
//! assert_eq!(question.fields[0].label, "Under static scoping");
//!
//! let marks = question.mark(&["100".into(), "100".into()]);
//! assert!(!marks[0].is_right && marks[0].feedback.contains("dynamic scoping"));
//! assert!(marks[1].is_right);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Each kind of question has a module. An answer is checked against the formulas of the real run:
//! `keyboard` says how to type each symbol, and `reader` whether a text means a formula.

mod binder;
mod keyboard;
mod legend;
mod next_state;
mod programs;
mod question;
mod reader;
mod recording;
mod result;
mod subject;
mod subtree;

#[doc(hidden)]
pub use programs::program;
#[doc(hidden)]
pub use question::{Choice, Field, Kind, Mark, NoQuestion, Question};
#[doc(hidden)]
pub use subject::Subject;
