//! LazyRec, after an assignment of TU Wien: a lazy lambda calculus with integers, and records that
//! double as environments.
//!
//! ```
//! use plkit_lazyrec::{Language, LazyRec, Limits, interp, parse};
//!
//! let program = parse("(x -> y -> add (mult x x) y) 3")?;
//! assert_eq!(interp(&program)?.to_string(), "y -> add 9 y");
//!
//! let forcing = LazyRec::new().with_force(100);
//! assert_eq!(forcing.run("{a = plus 1 2}", &Limits::default())?.to_string(), "{a = 3}");
//! # Ok::<(), plkit_lazyrec::Diagnostic>(())
//! ```
//!
//! # Where to read
//!
//! | File | Has |
//! |---|---|
//! | `eval.rs` | The reductions, one arm for each. Start here |
//! | `state.rs`, `thunk.rs`, `value.rs` | The data that the reductions work on |
//! | `operation.rs` | `plus`, `cond` and the other predefined operations |
//! | `stuck.rs`, `errors.rs` | What happens when no reduction applies |
//! | `evaluator.rs`, `trace.rs` | The loop that takes the steps, and what it tells an observer |
//! | `normalize.rs`, `quote.rs` | Reducing the parts of a result, and turning it back into a term |
//! | `definitions.rs`, `repl.rs` | The definitions of a REPL |
//!
//! The fast engine is in `plkit-vm`. It shares the values, the errors, `normalize.rs` and `quote.rs`.

#[doc(hidden)]
pub mod engine;
#[doc(hidden)]
pub mod handout;

mod definitions;
mod errors;
mod eval;
mod evaluator;
#[cfg(feature = "proptest")]
mod generator;
mod language;
mod normalize;
mod operation;
mod parser;
mod partial_result;
mod parts;
mod printer;
#[cfg(feature = "proptest")]
mod probes;
mod quote;
mod repl;
mod scope;
mod state;
mod stuck;
mod thunk;
mod trace;
mod tree;
mod value;

pub use language::{LazyRec, interp, parse};
pub use plkit_diagnostics::{Diagnostic, ErrorKind, Limits};
pub use plkit_semantics::{Language, Run};
pub use plkit_values::{Int, Name};
pub use tree::{ELIDED, Expr, Field, Form};
pub use value::Value;
