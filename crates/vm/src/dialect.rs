//! The languages that the engine can run.

use std::any::Any;
use std::convert::Infallible;

use plkit_diagnostics::Result;
use plkit_fiber::extension::Desugarer;
use plkit_semantics::{Run, Setup};
use plkit_syntax::{LimitChecker, Node};

use crate::compile::compile;
use crate::extension::Extension;
use crate::{Value, machine, value::hide_functions};

/// The forms that FIBER or X-FIBER adds to the tree they share. Only those two implement it.
pub trait Dialect: sealed::Dialect {}

impl<X: sealed::Dialect> Dialect for X {}

pub(crate) mod sealed {
    use std::{any::Any, fmt::Display};

    use plkit_fiber::{Form, extension::Sugar};
    use plkit_semantics::Language;
    use plkit_syntax::Tree;

    use super::{Extension, LimitChecker, Node, Result, Run, Setup};

    pub trait Dialect: Sugar<Core: Extension> {
        type Rules: Language<Form = Form<Self>> + Default;
    }

    /// The forms of one of the five languages.
    pub trait Forms: Tree + Default {
        type Value: Display;

        /// The value of `program`, unless that is a run for the `rules`, which have this `setup`.
        fn execute(
            program: &Node<Self>,
            rules: &dyn Any,
            setup: &Setup,
            run: &mut Run,
        ) -> Result<Option<Self::Value>>;

        /// A value that the rules have given, if it is one of this language.
        fn adopt(value: &dyn Any, checker: &LimitChecker) -> Option<Self::Value>;
    }
}

impl sealed::Dialect for Infallible {
    type Rules = plkit_fiber::Fiber;
}

impl sealed::Dialect for plkit_xfiber::Control {
    type Rules = plkit_xfiber::XFiber;
}

impl<X: Dialect> sealed::Forms for plkit_fiber::Form<X> {
    type Value = Value;

    fn execute(
        program: &Node<Self>,
        _: &dyn Any,
        setup: &Setup,
        run: &mut Run,
    ) -> Result<Option<Value>> {
        let Some(bindings) = setup.static_bindings() else { return Ok(None) };
        let desugarer = Desugarer::new(program, Some(run.limit_checker()));
        let compiled =
            compile(program, &|part| desugarer.expr(part), bindings, run.limit_checker());
        compiled.map(|(code, heap)| machine::run(&code, heap, program.span(), run)).transpose()
    }

    fn adopt(value: &dyn Any, checker: &LimitChecker) -> Option<Value> {
        hide_functions(value, checker)
    }
}
