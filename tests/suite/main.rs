//! Tests across the crates, through the public API of `plkit`.

mod cases;
mod diagnostics;
mod lazyrec;
mod recursion;
mod specs;
mod strategies;
mod support;
mod trees;
