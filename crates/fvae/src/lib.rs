//! FVAE, from Korea University's COSE212: integers, `val`, and first-class functions.
//!
//! ```
//! use plkit_fvae::{Dynamic, Fvae, Language, Limits, interp, parse};
//!
//! let source = "val n = 1; val f = x => x + n; val n = 100; f(0)";
//! assert_eq!(interp(&parse(source)?)?.to_string(), "1");
//!
//! let dynamic = Fvae::new().with_scoping(Dynamic);
//! assert_eq!(dynamic.run(source, &Limits::default())?.to_string(), "100");
//! # Ok::<(), plkit_fvae::Diagnostic>(())
//! ```

pub mod extension;

mod eval;
mod evaluator;
#[cfg(feature = "proptest")]
mod generator;
mod language;
mod parser;
mod printer;
#[cfg(feature = "proptest")]
mod probes;
mod tree;
mod value;

pub use language::{Fvae, interp, parse};
pub use plkit_diagnostics::{Diagnostic, ErrorKind, Limits};
pub use plkit_semantics::{Language, Run};
pub use plkit_values::{Dynamic, Env, Int, Name, Scoping, Static};
pub use tree::{Expr, Form};
pub use value::{Closure, Value};
