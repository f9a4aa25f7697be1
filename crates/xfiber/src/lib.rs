//! X-FIBER, from KAIST's CS320: FIBER with first-class continuations, `return` and exceptions.
//!
//! ```
//! use plkit_xfiber::{Value, interp, parse};
//!
//! let program = parse("1 + (vcc k; 10 * (try throw 5 catch k))")?;
//! assert_eq!(interp(&program)?, Value::from(6));
//! # Ok::<(), plkit_xfiber::Diagnostic>(())
//! ```

pub mod extension;

mod control_form;
mod core_tree;
mod desugar;
mod eval;
#[cfg(feature = "proptest")]
mod generator;
mod language;
mod parser;
mod printer;
#[cfg(feature = "proptest")]
mod probes;
mod state;
mod tree;
mod value;

pub use core_tree::{Core, CoreControl, CoreForm};
pub use desugar::desugar;
pub use language::{XFiber, interp, parse};
pub use plkit_diagnostics::{Diagnostic, ErrorKind, Limits};
pub use plkit_fiber::{BinaryOp, Lambda, ListOp, Type, UnaryOp};
pub use plkit_semantics::{Language, Run};
pub use plkit_values::{Dynamic, Env, Int, Name, Scoping, Static};
pub use state::Continuation;
pub use tree::{Control, Expr, Form};
pub use value::{Closure, Function, Value};
