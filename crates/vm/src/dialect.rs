use std::convert::Infallible;

use plkit_diagnostics::Result;
use plkit_fiber::extend::Sugar;
use plkit_fiber::{Core, Expr, Fiber};
use plkit_semantics::{Language, Run};
use plkit_values::Name;
use plkit_xfiber::{Control, CoreControl, Function, XFiber};

use crate::value::{Opaque, Value, hide_functions};

/// The forms that FIBER or X-FIBER adds to the tree they share. Only those two implement it.
pub trait Dialect: sealed::Dialect {}

impl<X: sealed::Dialect> Dialect for X {}

pub(crate) mod sealed {
    use super::{Core, Expr, Name, Result, Run, Sugar, Value};

    pub trait Dialect: Sugar {
        fn jump(form: &Self::Core) -> Jump<'_, Self::Core>;

        fn by_the_rules(program: &Expr<Self>, run: &mut Run) -> Result<Value>;
    }

    /// X-FIBER's core forms, over either dialect's tree.
    pub enum Jump<'a, X: 'static> {
        Vcc(&'a Name, &'a Core<X>),
        Throw(&'a Core<X>),
        Try(&'a Core<X>, &'a Core<X>),
    }
}

impl sealed::Dialect for Infallible {
    fn jump(form: &Self) -> sealed::Jump<'_, Self> {
        match *form {}
    }

    fn by_the_rules(program: &Expr, run: &mut Run) -> Result<Value> {
        Ok(hide_functions(&Fiber::new().eval(program, run)?, |_| Opaque::Closure))
    }
}

impl sealed::Dialect for Control {
    fn jump(form: &CoreControl) -> sealed::Jump<'_, CoreControl> {
        match form {
            CoreControl::Vcc(name, body) => sealed::Jump::Vcc(name, body),
            CoreControl::Throw(exception) => sealed::Jump::Throw(exception),
            CoreControl::Try(body, handler) => sealed::Jump::Try(body, handler),
        }
    }

    fn by_the_rules(program: &Expr<Self>, run: &mut Run) -> Result<Value> {
        Ok(hide_functions(&XFiber::new().eval(program, run)?, |function| match function {
            Function::Closure(_) => Opaque::Closure,
            Function::Continuation(_) => Opaque::Continuation,
        }))
    }
}
