//! Tests of the real binary.

#[cfg(unix)]
mod adapters;
#[cfg(unix)]
mod check;
mod explain;
mod files;
mod generate;
mod latex;
mod manual;
#[cfg(unix)]
mod outside;
mod pages;
mod release;
mod repl;
mod run;
mod scope;
mod support;
#[cfg(unix)]
mod terminal;
mod test;
