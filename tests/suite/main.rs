//! Tests across the crates, through the public API of `plkit`.

mod advice;
mod cases;
mod compare;
mod damaged;
mod depth;
mod diagnostics;
mod engines;
mod explain;
mod foreign_boxes;
mod generators;
mod laws;
mod lazyrec;
mod limits;
mod recursion;
mod sources;
mod specs;
mod strategies;
mod support;
mod trees;
mod wrong;
