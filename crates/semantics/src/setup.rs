use std::{any::Any, fmt, rc::Rc};

use plkit_values::{Env, Scoping};

/// What a [`Language`](crate::Language) has been given besides its rules. Two engines with equal
/// setups give a program the same meaning.
#[derive(Clone)]
pub struct Setup {
    variant: String,
    is_static: bool,
    bindings: Rc<dyn Any>,
    identity: usize,
}

impl Setup {
    /// The setup of the variant with the name `variant`.
    pub fn new<V: Clone>(variant: String, scoping: &impl Scoping, bindings: &Env<V>) -> Self {
        let is_static = scoping.is_static();
        let identity = bindings.id();
        Self { variant, is_static, bindings: Rc::new(bindings.clone()), identity }
    }

    /// The initial bindings, if their values are `V`s and they are scoped statically.
    pub fn static_bindings<V>(&self) -> Option<&Env<V>> {
        self.bindings.downcast_ref().filter(|_| self.is_static)
    }
}

impl PartialEq for Setup {
    fn eq(&self, other: &Self) -> bool {
        self.variant == other.variant
            && (self.is_static, self.identity) == (other.is_static, other.identity)
    }
}

impl fmt::Debug for Setup {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Setup").field(&self.variant).finish_non_exhaustive()
    }
}
