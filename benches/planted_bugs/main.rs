//! Measures how well proptest strategies find bugs that are planted in program transformations.
//!
//! It compares `plkit::check::programs` with a plain `prop_recursive` strategy for each language.
//! The table has one row for each pass, or with the argument `--each` one row for each bug.

mod baseline;
mod bfae_dead_stores;
mod bfae_store_forwarding;
mod bfae_temporaries;
mod fiber_folding;
mod fiber_lambda_lifting;
mod fiber_propagation;
mod fvae_cps;
mod fvae_inlining;
mod fvae_let_floating;
mod lazyrec_dead_fields;
mod lazyrec_folding;
mod lazyrec_inlining;
mod measure;
mod names;
mod pass;
mod report;
mod subject;
#[cfg(test)]
mod tests;
mod xfiber_exceptions;
mod xfiber_jumps;

use std::{env, process::ExitCode};

use plkit::{bfae::Bfae, fiber::Fiber, fvae::Fvae, lazyrec::LazyRec, xfiber::XFiber};

use crate::measure::{BenchmarkError, PassResult, measure};

fn main() -> ExitCode {
    let arguments = Vec::from_iter(env::args_os().skip(1));
    let print_table = match arguments.as_slice() {
        [] => report::print_passes,
        [option] if option == "--each" => report::print_bugs,
        _ => {
            eprintln!("usage: planted_bugs [--each]");
            return ExitCode::from(2);
        }
    };
    match measure_all_languages() {
        Ok(results) => {
            print_table(&results);
            report::print_summary(&results);
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn measure_all_languages() -> Result<Vec<PassResult>, BenchmarkError> {
    let mut results = measure::<Fvae>()?;
    results.extend(measure::<Bfae>()?);
    results.extend(measure::<Fiber>()?);
    results.extend(measure::<XFiber>()?);
    results.extend(measure::<LazyRec>()?);
    Ok(results)
}
