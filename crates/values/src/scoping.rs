use crate::Env;

/// Decides which bindings a function's body sees besides its parameters.
///
/// ```
/// use plkit_values::{Env, Scoping};
///
/// /// A body sees only its parameters.
/// struct Closed;
///
/// impl Scoping for Closed {
///     fn name(&self) -> &str {
///         "closed"
///     }
///
///     fn body_env<V: Clone>(&self, _closure: &Env<V>, _caller: &Env<V>) -> Env<V> {
///         Env::new()
///     }
/// }
///
/// let env = Env::new().bind("n", 1);
/// assert_eq!(Closed.body_env(&env, &env).get("n"), None);
/// ```
pub trait Scoping: 'static {
    /// What a variant with this strategy is called, as `dynamic` is in `fvae:dynamic`.
    fn name(&self) -> &str;

    /// The environment to add the parameters to, given the closure's and the caller's.
    fn body_env<V: Clone>(&self, closure: &Env<V>, caller: &Env<V>) -> Env<V>;

    /// Whether the body always gets the closure's environment. Only then may an engine resolve
    /// names ahead of the run, and never ask [`body_env`](Self::body_env).
    fn is_static(&self) -> bool {
        false
    }
}

/// A body sees the bindings of the place where its function was written.
#[derive(Clone, Copy, Debug, Default)]
pub struct Static;

/// A body sees the bindings of the place where its function is called.
#[derive(Clone, Copy, Debug, Default)]
pub struct Dynamic;

impl Scoping for Static {
    fn name(&self) -> &str {
        "static"
    }

    fn body_env<V: Clone>(&self, closure: &Env<V>, _caller: &Env<V>) -> Env<V> {
        closure.clone()
    }

    fn is_static(&self) -> bool {
        true
    }
}

impl Scoping for Dynamic {
    fn name(&self) -> &str {
        "dynamic"
    }

    fn body_env<V: Clone>(&self, _closure: &Env<V>, caller: &Env<V>) -> Env<V> {
        caller.clone()
    }
}
