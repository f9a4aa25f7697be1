//! Tests a student's interpreter, and names its mistakes by mutation testing.
//!
//! An [`Examination`] has two phases.
//!
//! 1. **Differential testing.** It gives the same programs to the student's interpreter and to the
//!    reference interpreter, and records where their answers differ.
//! 2. **Mutation testing.** A *mutation* is one small mistake, such as "a call evaluates its argument
//!    before its function". A *mutant* is an interpreter with some mutations. The examination looks
//!    for a mutant that gives the same answers as the student's interpreter, and reports the
//!    mutations of that mutant.
//!
//! There are too many mutants to write one by one. So the crate has *metamutants*: interpreters in
//! which each mutation can be switched on for one run. They never decide what is right. Only the
//! reference interpreter does that.
//!
//! # Adding a mistake
//!
//! 1. Add an entry to `src/mistakes/mutations.rs`: its name, the sentence that a student reads, and a
//!    program that exposes it.
//! 2. Make the mistake in a metamutant, under an `if` that calls `makes` with that entry.
//!    `src/mistakes/lazy.rs` is the metamutant of LazyRec. That of the other four languages is
//!    `src/mistakes/eager.rs`, for the order of evaluation, and the files in `eager/`: `checks`,
//!    `control`, `names` and `primitives`. Both use `src/mistakes/arithmetic.rs`.
//! 3. Test that `check` finds and names it, as the workspace's `tests/suite/wrong/README.md` describes.

mod examination;
mod mistakes;

pub use examination::{Examination, Fault, Findings};

/// The language whose usual mistakes an [`Examination`] can name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum KnownMistakes {
    /// BFAE or FVAE, with static scoping.
    Bfae,
    /// BFAE or FVAE, with dynamic scoping.
    DynamicBfae,
    /// X-FIBER or FIBER, with static scoping.
    XFiber,
    /// X-FIBER or FIBER, with dynamic scoping.
    DynamicXFiber,
    /// LazyRec.
    LazyRec,
}
