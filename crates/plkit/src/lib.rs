//! Teaching languages as a library.
//!
//! ```
//! let program = plkit::fiber::parse("def twice(f) = x => f(f(x)); twice(n => n * n)(3)")?;
//! assert_eq!(plkit::fiber::interp(&program)?.to_string(), "81");
//!
//! let dynamic = plkit::variant("fvae:dynamic")?;
//! let source = "val n = 1; val f = x => x + n; val n = 100; f(0)";
//! assert_eq!(dynamic.run(source, &plkit::Limits::default())?, "100");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod choice;
mod compare;
#[cfg(feature = "proptest")]
mod distinguish;
mod lang;
mod session;

pub use choice::{Choice, ChoiceError, Engine, ScopingKind, StoreKind, variant};
pub use compare::{Comparison, Moment, Parting, Row, all_variants, compare};
#[cfg(feature = "proptest")]
pub use distinguish::distinguish;
pub use lang::Lang;
pub use plkit_diagnostics::{Cancel, Diagnostic, ErrorKind, Limits, Span};
pub use plkit_explain as explain;
pub use plkit_lazyrec as lazyrec;
pub use plkit_semantics::{Language, Outcome, Run, Variant};
pub use plkit_syntax::Source;
pub use plkit_values::{Dynamic, Env, InPlaceStore, Int, PersistentStore, Scoping, Static, Store};
#[cfg(feature = "vm")]
pub use plkit_vm as vm;
pub use session::Session;
pub use {plkit_bfae as bfae, plkit_fiber as fiber, plkit_fvae as fvae, plkit_xfiber as xfiber};
pub use {plkit_check as check, plkit_diagnostics as diagnostics, plkit_semantics as semantics};
pub use {plkit_syntax as syntax, plkit_values as values};
