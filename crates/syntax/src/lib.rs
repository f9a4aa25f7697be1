//! From bytes to a tree and back to text, for any language.
//!
//! A language lists its forms in an enum, derives [`trait@Tree`] and [`trait@Print`] for it, and builds its
//! parser from the pieces in [`grammar`]. It then handles programs of any depth, and reports
//! syntax errors in words.
//!
//! ```
//! use plkit_diagnostics::Limits;
//! use plkit_syntax::grammar::{self, Parser};
//! use plkit_syntax::{Lexicon, Source};
//!
//! let source = Source::decode("pair.txt", b"\xEF\xBB\xBF(1, 2)\r\n")?;
//! let tokens = Lexicon::new(&[]).scan(source.text(), &Limits::default())?;
//! let numbers = tokens.parse(grammar::list(grammar::integer().map(|n| n.to_string())))?;
//! assert_eq!(numbers, ["1", "2"]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub mod grammar;

mod annotation;
mod compat;
mod construct;
mod error_context;
mod expected;
mod foreign;
mod includes;
mod lexer;
mod lexicon;
mod limit_checker;
mod names;
mod nesting;
mod node;
mod occurrence;
mod parse_error;
mod print;
mod source;
mod term;
mod token;
mod tokens;
mod tree;

pub use annotation::Annotation;
#[doc(hidden)]
#[allow(deprecated)]
pub use compat::{Slip, Watch};
pub use construct::{Construct, Spelling};
pub use error_context::ErrorContext;
pub use includes::Includes;
pub use lexicon::Lexicon;
pub use limit_checker::LimitChecker;
pub use names::FreshNames;
pub use node::Node;
pub use occurrence::{Occurrence, Role};
pub use plkit_derive::{Print, Tree};
pub use print::{Level, Operator, Print, Printer};
pub use source::{ReadError, Source};
pub use term::{Piece, Term};
pub use token::Token;
pub use tokens::Tokens;
#[doc(hidden)]
pub use tree::Child;
pub use tree::{List, Part, Tree};
