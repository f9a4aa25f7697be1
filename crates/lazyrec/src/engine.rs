//! What the fast engine in `plkit-vm` shares with the plain evaluator: the values, the errors, and
//! the code that turns a value into a term. It is not for other users, and may change in any version.

pub use crate::errors::{cyclic, not_a_function, unbound, undefined};
pub use crate::language::{Job, eval_with};
pub use crate::normalize::{Engine, Forced, normalize};
pub use crate::operation::Operation;
pub use crate::partial_result::PartialResult;
pub use crate::value::{
    Argument, Closure, Head, Heap, Parameter, Record, Spine, ThunkRef, ThunkState, Whnf,
};
