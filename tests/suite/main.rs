//! Tests across the crates, through the public API of `plkit`.

mod advice;
mod cases;
mod compare;
mod cose212;
mod damaged;
mod depth;
mod diagnostics;
mod embedding;
mod engines;
mod explain;
mod extending;
mod foreign_boxes;
mod generators;
mod laws;
mod lazyrec;
mod limits;
mod names;
mod recursion;
mod registry;
mod sources;
mod specs;
mod stores;
mod strategies;
mod support;
mod trees;
mod wrong;
