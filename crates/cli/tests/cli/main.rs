//! Tests of the real binary.

#[cfg(unix)]
mod advice;
mod check;
#[cfg(unix)]
mod connection;
mod cose212;
mod explain;
mod files;
mod generate;
mod latex;
mod manual;
mod output;
#[cfg(unix)]
mod outside;
mod pages;
#[cfg(unix)]
mod python;
mod release;
mod repl;
mod run;
#[cfg(unix)]
mod sbt;
mod scope;
#[cfg_attr(not(unix), allow(dead_code))]
mod shell;
mod support;
#[cfg(unix)]
mod terminal;
mod test;
mod translate;
