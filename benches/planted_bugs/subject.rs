//! The five languages, each with its passes and its baseline strategy.

use plkit::check::Generate;
use plkit::lazyrec::{self, LazyRec};
use plkit::{Diagnostic, Run, Span};
use plkit::{bfae::Bfae, fiber::Fiber, fvae::Fvae, xfiber::XFiber};
use proptest::strategy::BoxedStrategy;

use crate::{baseline, pass::Pass};

/// A language that the benchmark measures.
pub(crate) trait Subject: Generate<Form: PartialEq> + Default {
    /// The name in the table.
    const TITLE: &str;

    /// The passes over its programs.
    fn passes() -> Vec<Pass<Self::Form>>;

    /// A plain strategy for the text of its programs.
    fn baseline() -> BoxedStrategy<String>;

    /// The text by which two values are compared. By default it is the value as printed.
    fn observe(value: &Self::Value, run: &mut Run<'_>) -> Result<String, Diagnostic> {
        run.print(value, Span::default())
    }
}

impl Subject for Fvae {
    const TITLE: &str = "FVAE";

    fn passes() -> Vec<Pass<Self::Form>> {
        vec![
            crate::fvae_inlining::pass(),
            crate::fvae_cps::pass(),
            crate::fvae_let_floating::pass(),
        ]
    }

    fn baseline() -> BoxedStrategy<String> {
        baseline::fvae()
    }
}

impl Subject for Bfae {
    const TITLE: &str = "BFAE";

    fn passes() -> Vec<Pass<Self::Form>> {
        vec![
            crate::bfae_store_forwarding::pass(),
            crate::bfae_dead_stores::pass(),
            crate::bfae_temporaries::pass(),
        ]
    }

    fn baseline() -> BoxedStrategy<String> {
        baseline::bfae()
    }
}

impl Subject for Fiber {
    const TITLE: &str = "FIBER";

    fn passes() -> Vec<Pass<Self::Form>> {
        vec![
            crate::fiber_folding::pass(),
            crate::fiber_propagation::pass(),
            crate::fiber_lambda_lifting::pass(),
        ]
    }

    fn baseline() -> BoxedStrategy<String> {
        baseline::fiber()
    }
}

impl Subject for XFiber {
    const TITLE: &str = "X-FIBER";

    fn passes() -> Vec<Pass<Self::Form>> {
        vec![crate::xfiber_exceptions::pass(), crate::xfiber_jumps::pass()]
    }

    fn baseline() -> BoxedStrategy<String> {
        baseline::xfiber()
    }
}

impl Subject for LazyRec {
    const TITLE: &str = "LazyRec";

    fn passes() -> Vec<Pass<Self::Form>> {
        vec![
            crate::lazyrec_inlining::pass(),
            crate::lazyrec_dead_fields::pass(),
            crate::lazyrec_folding::pass(),
        ]
    }

    fn baseline() -> BoxedStrategy<String> {
        baseline::lazyrec()
    }

    /// A function or a record prints as its code, which a correct pass changes too. So only integers
    /// are compared as printed.
    fn observe(value: &lazyrec::Value, _: &mut Run<'_>) -> Result<String, Diagnostic> {
        Ok(match value.form() {
            lazyrec::Form::Int(number) => number.to_string(),
            _ => "a function or a record".to_owned(),
        })
    }
}
