//! The fast engine for LazyRec.
//!
//! It does the reductions of `plkit_lazyrec`'s `eval.rs`, with the same kinds of frame. What differs
//! is the data: `code` resolves names to slots, and `heap` packs thunks into words of 32 bits and
//! frees those that no code can still name. `view` lets `plkit_lazyrec` read that heap, so that
//! results and errors are made by the same code as for the plain evaluator.

mod code;
mod errors;
mod heap;
mod machine;
mod state;
mod view;

use std::any::Any;

use plkit_diagnostics::Result;
use plkit_lazyrec::engine::{eval_with, normalize};
use plkit_lazyrec::{Expr, Form, LazyRec};
use plkit_semantics::{Run, Setup};
use plkit_syntax::LimitChecker;

use self::code::Program;
use self::machine::Machine;
use crate::dialect::sealed::Forms;

impl Forms for Form {
    type Value = Expr;

    fn execute(program: &Expr, rules: &dyn Any, _: &Setup, run: &mut Run) -> Result<Option<Expr>> {
        // Another language with LazyRec's forms may have other rules.
        let Some(language) = rules.downcast_ref::<LazyRec>() else { return Ok(None) };
        eval(language, program, run).map(Some)
    }

    fn adopt(value: &dyn Any, _: &LimitChecker) -> Option<Expr> {
        value.downcast_ref().cloned()
    }
}

fn eval(language: &LazyRec, program: &Expr, run: &mut Run) -> Result<Expr> {
    eval_with(language, program, run, |job, run| {
        let resolved = Program::new(job.bindings.iter(), program, run.limit_checker())?;
        let mut machine = Machine::new(&resolved, run.limits().memory);
        let env = machine.heap.initial_env();
        let whole = machine.heap.delay(resolved.main, env);
        machine.heap.pin(whole);
        normalize(&mut machine, whole, job.forced_records, run)
    })
}
