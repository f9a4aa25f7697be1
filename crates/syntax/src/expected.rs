//! What a syntax error can say was expected, besides a particular token.

pub(crate) const A_NAME: &str = "a name";
pub(crate) const A_NUMBER: &str = "a number";
pub(crate) const AN_EXPRESSION: &str = "an expression";
pub(crate) const AN_OPERATOR: &str = "an operator";
pub(crate) const THE_END: &str = "the end of the program";
