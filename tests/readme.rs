//! Runs the Rust code that the README and the library's guides show.

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

#[cfg(doctest)]
#[doc = include_str!("../crates/plkit/guide.md")]
struct Guide;

#[cfg(doctest)]
#[doc = include_str!("../crates/plkit/properties.md")]
struct Properties;

#[cfg(doctest)]
#[doc = include_str!("../crates/plkit/extending.md")]
struct Extending;
