//! Runs the Rust code that the README shows.

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
