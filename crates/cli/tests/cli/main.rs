//! Tests of the real binary.

#[cfg(unix)]
mod check;
mod files;
mod generate;
mod run;
mod support;
mod test;
