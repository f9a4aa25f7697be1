//! A fast engine for FVAE, BFAE, FIBER and X-FIBER under static scoping, and another for LazyRec.
//!
//! It gives the same values and the same errors as the evaluators that mirror the rules, except
//! that a function in its result is [`Opaque`], and a result of FVAE or BFAE is a [`SimpleValue`].
//!
//! ```
//! let program = plkit_fiber::parse("def fib(n) = if (n < 2) n else fib(n - 1) + fib(n - 2); fib(20)")?;
//! assert_eq!(plkit_vm::interp(&program)?, plkit_vm::Value::from(6765));
//!
//! let program = plkit_xfiber::parse("1 + vcc k; 10 * k(2)")?;
//! assert_eq!(plkit_vm::interp(&program)?.to_string(), "3");
//! # Ok::<(), plkit_fiber::Diagnostic>(())
//! ```
//!
//! # How it works
//!
//! The core tree is compiled to code for a register machine. A value is one word, and data lives
//! in one vector with a generational collector. Closures are flat, and calls of known functions are
//! direct. `return` is a plain return and `try` costs nothing until a throw. `vcc` moves the frames
//! on the stack to the heap, where continuations share them, and they come back one at a time.
//! FVAE and BFAE are put into FIBER's core tree, and their boxes are collected like all else.
//!
//! A step is one call, and the depth is the number of unfinished calls. Neither is ever more than
//! the rules would count.
//!
//! The rules take over where the VM cannot give the same result in linear time:
//!
//! - for a scoping that is not static, a store of the user's, or integers held to under 64 bits;
//! - for a program that uses a binding with a function or a box in it;
//! - for one with over 60,000 variables in use at once, or 1,000 in a function that has `vcc`;
//! - for one whose closures capture more variables than a few times its size.
//!
//! LazyRec's engine, `Vm<LazyRec>`, is a machine of its own, in `src/lazy`. It resolves names to
//! slots before it runs, and keeps its thunks in a heap with a collector.

mod boxes;
mod code;
mod compile;
mod dialect;
mod extension;
mod heap;
mod language;
mod lazy;
mod liveness;
mod machine;
mod value;
mod word;

pub use dialect::Dialect;
pub use language::{Vm, interp};
pub use value::{Opaque, SimpleValue, Value};
