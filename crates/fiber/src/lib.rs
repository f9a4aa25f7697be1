//! FIBER, from KAIST's CS320: functions, integers, booleans, tuples, lists and recursion.
//!
//! ```
//! use plkit_fiber::{Value, interp, parse};
//!
//! let program = parse("def fact(n) = if (n <= 1) 1 else n * fact(n - 1); (fact(5), 1 :: Nil)")?;
//! let value = interp(&program)?;
//! assert_eq!(value.to_string(), "(120, (1 :: Nil))");
//!
//! let Value::Tuple(pair) = value else { unreachable!() };
//! assert_eq!(pair[0], Value::from(120));
//! # Ok::<(), plkit_fiber::Diagnostic>(())
//! ```

pub mod extension;

mod closure;
mod conversions;
mod core_tree;
mod desugar;
mod eval;
mod evaluator;
#[cfg(feature = "proptest")]
mod generator;
mod host;
mod language;
mod operators;
mod parser;
mod primitives;
mod printer;
#[cfg(feature = "proptest")]
mod probes;
mod tree;
mod value;

pub use closure::{Closure, Function};
pub use core_tree::{Core, CoreForm, Operation, Primitive, Written};
pub use desugar::desugar;
pub use language::{Fiber, interp, parse};
pub use operators::{BinaryOp, ListOp, Type, UnaryOp};
pub use plkit_diagnostics::{Diagnostic, ErrorKind, Limits};
pub use plkit_semantics::{Language, Run};
pub use plkit_values::{Dynamic, Env, Int, Name, Scoping, Static};
pub use tree::{Expr, Form, Lambda};
pub use value::{List, Tuple, Value};
