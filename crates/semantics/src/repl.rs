//! The part of a REPL that depends on the language.

mod definitions;
mod eager;
pub(crate) mod protocol;
pub(crate) mod rest;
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
