//! The part of a REPL that depends on the language.
//!
//! In `val x = 1; e`, the expression `e` is the *body* of the definition. An input of a REPL may leave
//! it out, as in `val x = 1`. The parser then puts a *hole* there: a node with an empty span. The input
//! is run like any program, and the environment in which the run reaches the body has its definitions.
//!
//! | File | Has |
//! |---|---|
//! | `protocol.rs` | What a session asks of any backend |
//! | `eager.rs` | The backend of the eager languages. Start here |
//! | `definitions.rs` | Splitting a tree into its definitions and their body |
//! | `resumed.rs` | Running a tree with the bindings and the boxes of earlier inputs |
//! | `body.rs` | Catching the environment at the body |

pub(crate) mod body;
mod definitions;
mod eager;
pub(crate) mod protocol;
mod resumed;

use std::{fmt, rc::Rc};

use self::eager::EagerBackend;
use self::protocol::Backend;
use crate::Interactive;

/// Evaluates the inputs of a REPL in one variant of a language, and keeps their definitions.
/// `plkit::Registration::with_repl_backend` has an example.
#[derive(Clone)]
pub struct ReplBackend(Rc<dyn Backend>);

impl ReplBackend {
    /// The backend of `language`.
    pub fn new(language: impl Interactive) -> Self {
        Self(Rc::new(EagerBackend::new(language)))
    }
}

impl fmt::Debug for ReplBackend {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ReplBackend").finish_non_exhaustive()
    }
}

/// Puts `backend` in the type that users see.
pub fn wrap_backend(backend: impl Backend + 'static) -> ReplBackend {
    ReplBackend(Rc::new(backend))
}

/// Takes `backend` out of the type that users see.
pub fn unwrap_backend(backend: ReplBackend) -> Rc<dyn Backend> {
    backend.0
}
