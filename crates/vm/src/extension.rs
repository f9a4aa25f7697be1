//! What the compiler needs to know of a language, beyond FIBER's core tree.

use std::convert::Infallible;

use plkit_fiber::{Core, CoreForm};
use plkit_semantics::RuntimeValue;
use plkit_syntax::Tree;
use plkit_values::Name;
use plkit_xfiber::CoreControl;

/// The forms that a language adds to that tree.
pub trait Extension: Tree<CoreForm<Self>> {
    /// The functions in its initial bindings.
    type Function: RuntimeValue;

    /// Whose order of checks and whose messages it has.
    const FAMILY: Family = Family::Fiber;

    fn own(&self) -> Own<'_, Self>;
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Family {
    Fiber,
    Fvae,
}

/// The forms of X-FIBER and of BFAE, over any language's tree.
pub enum Own<'a, X: 'static> {
    Vcc(&'a Name, &'a Core<X>),
    Throw(&'a Core<X>),
    Try(&'a Core<X>, &'a Core<X>),
    GetBox(&'a Core<X>),
    SetBox(&'a Core<X>, &'a Core<X>),
    Seq(&'a Core<X>, &'a Core<X>),
}

impl Extension for Infallible {
    type Function = plkit_fiber::Function;

    fn own(&self) -> Own<'_, Self> {
        match *self {}
    }
}

impl Extension for CoreControl {
    type Function = plkit_xfiber::Function;

    fn own(&self) -> Own<'_, Self> {
        match self {
            Self::Vcc(name, body) => Own::Vcc(name, body),
            Self::Throw(exception) => Own::Throw(exception),
            Self::Try(body, handler) => Own::Try(body, handler),
        }
    }
}
