//! One module for each command: its arguments, and what it does.

pub(crate) mod check;
pub(crate) mod distinguish;
pub(crate) mod generate;
pub(crate) mod parse;
pub(crate) mod run;
pub(crate) mod serve;
pub(crate) mod test;
