//! One module for each command: its arguments, and what it does.

pub(crate) mod adapter;
pub(crate) mod check;
pub(crate) mod compare;
pub(crate) mod completions;
pub(crate) mod distinguish;
pub(crate) mod explain;
pub(crate) mod generate;
pub(crate) mod parse;
pub(crate) mod repl;
pub(crate) mod run;
pub(crate) mod scope;
pub(crate) mod serve;
pub(crate) mod test;
pub(crate) mod translate;
