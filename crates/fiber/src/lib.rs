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

mod closure;
mod core_tree;
mod desugar;
mod eval;
#[cfg(feature = "proptest")]
mod generator;
mod language;
mod operators;
mod parser;
mod primitives;
mod printer;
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

/// The pieces that a language builds on to extend FIBER, as X-FIBER does, or to run it otherwise.
/// They are shared between plkit's own crates, and are no part of the stable API.
#[doc(hidden)]
pub mod extend {
    pub use crate::closure::{Callable, define};
    pub use crate::desugar::{Desugarer, Sugar};
    pub use crate::parser::{CONSTRUCTS, expression, hint};
    pub use crate::primitives::*;

    /// The generator of random programs.
    #[cfg(feature = "proptest")]
    pub mod generator {
        pub use crate::generator::{Builder, Hooks, Place, SIMPLEST, Shape};
        pub use crate::generator::{binary, number, projection};
    }
}
