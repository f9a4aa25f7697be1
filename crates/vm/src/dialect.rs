use std::convert::Infallible;

use plkit_fiber::Core;
use plkit_fiber::extension::Sugar;
use plkit_values::Name;
use plkit_xfiber::{Control, CoreControl};

/// The forms that FIBER or X-FIBER adds to the tree they share. Only those two implement it.
pub trait Dialect: sealed::Dialect {}

impl<X: sealed::Dialect> Dialect for X {}

pub(crate) mod sealed {
    use plkit_fiber::{Form, Value};
    use plkit_semantics::{Language, RuntimeValue};

    use super::{Core, Name, Sugar};

    pub trait Dialect: Sugar {
        type Function: RuntimeValue;
        type Rules: Language<Form = Form<Self>, Value = Value<Self::Function>> + Default;

        fn jump(form: &Self::Core) -> Jump<'_, Self::Core>;
    }

    /// X-FIBER's core forms, over either dialect's tree.
    pub enum Jump<'a, X: 'static> {
        Vcc(&'a Name, &'a Core<X>),
        Throw(&'a Core<X>),
        Try(&'a Core<X>, &'a Core<X>),
    }
}

impl sealed::Dialect for Infallible {
    type Function = plkit_fiber::Function;
    type Rules = plkit_fiber::Fiber;

    fn jump(form: &Self) -> sealed::Jump<'_, Self> {
        match *form {}
    }
}

impl sealed::Dialect for Control {
    type Function = plkit_xfiber::Function;
    type Rules = plkit_xfiber::XFiber;

    fn jump(form: &CoreControl) -> sealed::Jump<'_, CoreControl> {
        match form {
            CoreControl::Vcc(name, body) => sealed::Jump::Vcc(name, body),
            CoreControl::Throw(exception) => sealed::Jump::Throw(exception),
            CoreControl::Try(body, handler) => sealed::Jump::Try(body, handler),
        }
    }
}
