//! Superseded names, which keep programs that were written for an earlier release working.

#[doc(hidden)]
#[deprecated = "renamed to `ErrorContext`"]
pub type Slip<'a> = crate::ErrorContext<'a>;

#[doc(hidden)]
#[deprecated = "renamed to `LimitChecker`"]
pub type Watch = crate::LimitChecker;
