//! Tests of the real binary.

mod files;
mod run;
mod support;
mod test;
