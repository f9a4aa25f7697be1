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

mod bound;
mod checkpoint;
mod code;
mod errors;
mod eval;
#[cfg(feature = "proptest")]
mod generator;
mod heap;
mod language;
mod naming;
mod normalize;
mod parser;
mod printer;
#[cfg(feature = "proptest")]
mod probes;
mod quote;
mod scope;
mod state;
mod trace;
mod tree;
mod value;

pub use language::{LazyRec, interp, parse};
pub use plkit_diagnostics::{Diagnostic, ErrorKind, Limits};
pub use plkit_semantics::{Language, Run};
pub use plkit_values::{Int, Name};
pub use tree::{ELIDED, Expr, Field, Form};
pub use value::Value;
