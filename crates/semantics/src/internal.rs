//! What plkit's own crates share. It is not for other users, and may change in any version.

pub use crate::observer::compat::ForOldEvaluators;
pub use crate::repl::protocol::{
    Backend, Change, Input, Outline, ProgramContext, Reply, SavedState,
};
pub use crate::repl::{unwrap_backend, wrap_backend};
pub use crate::run::{track_call_site, with_errors_in};
