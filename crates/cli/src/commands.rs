//! One module for each command: its arguments, and what it does.

pub(crate) mod parse;
pub(crate) mod run;
pub(crate) mod test;
