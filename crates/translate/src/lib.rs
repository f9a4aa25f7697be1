//! Translations between the five languages, as functions from tree to tree.
//!
//! ```
//! let program = plkit_xfiber::parse("1 + (vcc exit; 10 * exit(2))")?;
//! let translated = plkit_translate::xfiber_to_fiber(&program);
//! assert_eq!(plkit_fiber::interp(&translated)?.to_string(), "3");
//! println!("{}", translated.pretty(80));
//! # Ok::<(), plkit_fiber::Diagnostic>(())
//! ```
//!
//! A *respelling* writes the same constructs in the syntax of another language. An *encoding* builds
//! the constructs that the target lacks from those that it has. For any other pair of languages, use
//! two translations in a row.
//!
//! | From | Respellings | Encodings |
//! |---|---|---|
//! | FVAE | [`fvae_to_bfae`], [`fvae_to_fiber`], [`fvae_to_lazyrec`] | |
//! | BFAE | [`bfae_to_fvae`] | [`bfae_to_fiber`], by store passing |
//! | FIBER | [`fiber_to_xfiber`], [`fiber_to_fvae`] | [`fiber_to_lazyrec`], with records for data |
//! | X-FIBER | [`fiber_to_fvae`] | [`xfiber_to_fiber`], by continuation passing |
//! | LazyRec | [`lazyrec_to_fiber`], [`lazyrec_to_fvae`] | [`delay_arguments`], with thunks |
//!
//! Each function states its guarantee, which is for static scoping and for runs that hit no limit. A
//! translated tree is linear in the size of the program, and has the program's own names. A name that
//! the target reserves gets a `_` added. Each node keeps the span of the expression that it translates.
//!
//! In the comments, `⟦e⟧` is the translation of `e`.

mod bfae_to_fvae;
mod continuation_passing;
mod fiber_to_fvae;
mod fiber_to_lazyrec;
mod fiber_to_xfiber;
mod fvae_to_bfae;
mod fvae_to_fiber;
mod fvae_to_lazyrec;
mod lazyrec_to_fiber;
mod lazyrec_to_fvae;
mod store_passing;
mod support;
mod thunks;

pub use bfae_to_fvae::bfae_to_fvae;
pub use continuation_passing::xfiber_to_fiber;
pub use fiber_to_fvae::fiber_to_fvae;
pub use fiber_to_lazyrec::fiber_to_lazyrec;
pub use fiber_to_xfiber::fiber_to_xfiber;
pub use fvae_to_bfae::fvae_to_bfae;
pub use fvae_to_fiber::fvae_to_fiber;
pub use fvae_to_lazyrec::fvae_to_lazyrec;
pub use lazyrec_to_fiber::lazyrec_to_fiber;
pub use lazyrec_to_fvae::lazyrec_to_fvae;
pub use store_passing::bfae_to_fiber;
pub use thunks::{delay_arguments, needs_laziness};
