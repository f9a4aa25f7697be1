//! Errors as data, and the one renderer that turns them into text.
//!
//! Every failure in plkit is a [`Diagnostic`] of one [`ErrorKind`]. [`Limits`] live here too,
//! because parsing and evaluation both report them.
//!
//! ```
//! use plkit_diagnostics::{Diagnostic, ErrorKind, Span};
//!
//! let source = "total(1)";
//! let error = Diagnostic::new(ErrorKind::NotAFunction, "`total` is 42", Span::new(0, 5))
//!     .with_label("this is an integer");
//!
//! assert_eq!(error.to_string(), "not a function: `total` is 42");
//! assert!(error.render("sum.fiber", source).contains("sum.fiber:1:1"));
//! ```

mod available_memory;
mod diagnostic;
mod edit;
mod excerpt;
mod kind;
mod limit;
mod limits;
mod render;
mod span;
mod text;

pub use diagnostic::{Diagnostic, Result};
pub use edit::Edit;
pub use kind::{ErrorKind, UnknownKind};
pub use limit::Limit;
pub use limits::{Cancel, Limits};
pub use span::{Position, Span};
pub use text::{aligned, brief, is_invisible, is_line_break, pad, printable, shorten};
