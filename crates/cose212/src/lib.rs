//! Five more languages of Korea University's COSE212, each an extension of FVAE.
//!
//! ```
//! let trfae = plkit_cose212::registry().variant("trfae")?;
//! let result = trfae.run("((x: Number) => x < 2)(1)", &plkit::Limits::default())?;
//! assert_eq!(result, "true: Boolean");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! They use only the public API of `plkit`, so their source shows how to write a language of your own.
//! Each has a file with its rules, and a folder with its syntax and its random programs.
//!
//! | Language | Adds | Shows how to |
//! |---|---|---|
//! | LFAE | Lazy arguments | Add a value, and change two rules |
//! | MFAE | Mutable variables | Add forms, sugar and a store |
//! | RFAE | Booleans and recursion | Write forms that another language can include |
//! | KFAE | Continuations | Write a machine |
//! | TRFAE | Types, to RFAE | Extend an extension, and write a type checker |

mod kfae;
mod lfae;
mod mfae;
mod rfae;
mod sugar;
mod trfae;

use plkit::{Course, Registration, Registry};

/// RFAE, MFAE, LFAE, KFAE and TRFAE. A comparison has one of them only for a program in that language.
pub fn registrations() -> Vec<Registration> {
    let languages = [
        rfae::registration(),
        mfae::registration(),
        lfae::registration(),
        kfae::registration(),
        trfae::registration(),
    ];
    languages.map(|language| language.with_course(Course::Cose212).not_compared()).into()
}

/// The built-in languages and these five, as the `plkit` command has them.
pub fn registry() -> Registry {
    registrations().into_iter().fold(Registry::builtin(), Registry::with)
}
