//! Five teaching languages as a library: run them, compare them, and property-test semantics.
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
//!
//! | To | Use |
//! |---|---|
//! | Work with one language's trees and values | [`fvae`], [`bfae`], [`fiber`], [`xfiber`], [`lazyrec`] |
//! | Run any language by name, from text to text | [`variant`], [`Variant`], [`Limits`] |
//! | Read a file, and show an error | [`Source`], [`Diagnostic::render`] |
//! | Change how names or boxes work | [`Scoping`], [`Store`] |
//! | Compare languages | [`compare`], [`Registry::compare_translated`], [`Registry::side_by_side`] |
//! | Translate a program | [`translate`], [`Registry::translate`] |
//! | Draw a derivation or a trace | [`explain`] |
//! | Watch each step of a run | [`semantics::Observer`] |
//! | Test an optimiser or a translation | `check::PassTest` |
//! | Test an interpreter | `Registry::examination`, [`check`], [`Template`] |
//! | Keep definitions between inputs | [`Session`], [`Interactive`] |
//! | Find what names refer to, or substitute | [`syntax::Node`], [`explain::Scopes`] |
//! | Call Rust from a program, and back | [`fiber::Value::host`], [`fiber::Fiber::call`] |
//! | Extend a language | [`fvae::extension`], [`bfae::extension`], [`fiber::extension`], [`xfiber::extension`] |
//! | Give it a machine, or types | [`semantics::SmallStep`], [`semantics::TypeRules`] |
//! | Write one from nothing | [`Language`], [`syntax`], [`semantics`], [`values`] |
//! | Make a language known to every tool | [`Registry`] |
//!
//! | Feature | Adds |
//! |---|---|
//! | `vm` (default) | `plkit::vm`, the fast engine, which [`variant`] then uses |
//! | `proptest` | Random programs of the five languages, a strategy for them, `distinguish` and `Examination` |
//! | `serde` | Case files, JSON for derivations and traces, and `Serialize` for values and trees |
//! | `process` | Testing an interpreter that is another program |
//!
//! Trees and values are reference-counted and stay on their thread. Errors and limits can cross.

mod builtin;
mod choice_error;
mod compare;
mod compat;
mod course;
#[cfg(feature = "proptest")]
mod distinguish;
mod registry;
mod session;
mod strategy_kinds;
mod translation;

pub use builtin::{all_variants, variant};
pub use choice_error::ChoiceError;
pub use compare::{Comparison, Divergence, Moment, Row, Work, compare};
#[doc(hidden)]
#[allow(deprecated)]
pub use compat::{Choice, Lang, Parting};
pub use course::{Course, Template};
#[cfg(feature = "proptest")]
pub use distinguish::distinguish;
#[cfg(feature = "proptest")]
pub use plkit_diagnose::{Examination, Fault, Findings, KnownMistakes};
pub use plkit_diagnostics::{Cancel, Diagnostic, ErrorKind, Limits, Span};
pub use plkit_explain as explain;
pub use plkit_lazyrec as lazyrec;
pub use plkit_semantics::{Interactive, Language, Outcome, ReplBackend, Run, Variant};
pub use plkit_syntax::Source;
pub use plkit_translate as translate;
pub use plkit_values as values;
pub use plkit_values::{
    Dynamic, Env, InPlaceStore, Int, Name, PersistentStore, Scoping, Static, Store,
};
#[cfg(feature = "vm")]
pub use plkit_vm as vm;
pub use registry::{Chosen, Registration, Registry, Strategy};
pub use session::Session;
pub use strategy_kinds::{Engine, ScopingKind, StoreKind};
pub use translation::Translation;
pub use {plkit_bfae as bfae, plkit_fiber as fiber, plkit_fvae as fvae, plkit_xfiber as xfiber};
pub use {plkit_check as check, plkit_diagnostics as diagnostics, plkit_semantics as semantics};

/// From bytes to a tree and back to text, for any language. This is the crate [`plkit_syntax`].
pub mod syntax {
    // These two take the place of that crate's macros, whose code would need it as a dependency.
    pub use plkit_derive::{PrintThroughPlkit as Print, TreeThroughPlkit as Tree};
    pub use plkit_syntax::*;
}
