//! BFAE, from Korea University's COSE212: first-class functions, mutable boxes and sequences.
//!
//! ```
//! use plkit_bfae::{Address, Bfae, Run, Store, Value, interp, parse};
//!
//! let program = parse("val b = Box(1); b.set(b.get + 41); b.get")?;
//! assert_eq!(interp(&program)?, Value::from(42));
//!
//! let (_, store) = Bfae::new().eval_with_store(&program, &mut Run::default())?;
//! assert_eq!(store.get(Address(0)), Some(Value::from(42)));
//! # Ok::<(), plkit_bfae::Diagnostic>(())
//! ```

pub mod extension;

mod box_form;
mod core_tree;
mod desugar;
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

pub use core_tree::{Core, CoreForm};
pub use desugar::desugar;
pub use language::{Bfae, interp, parse};
pub use plkit_diagnostics::{Diagnostic, ErrorKind, Limits};
pub use plkit_semantics::{Language, Run};
pub use plkit_values::{Address, InPlaceStore, PersistentStore, Store};
pub use plkit_values::{Dynamic, Env, Int, Name, Scoping, Static};
pub use tree::{Effect, Expr, Form};
pub use value::{Closure, Value};
