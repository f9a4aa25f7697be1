//! Properties of TRFAE's types.

mod wrong_checkers;

use std::cell::Cell;

use plkit::check::{programs, test_limits};
use plkit::{Diagnostic, Env, ErrorKind, Language, Run};
use proptest::prop_assert;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use super::syntax::{Expr, Type, TypeForm};
use super::{Trfae, TypeRules, Typing, Value, desugar_operators};

fn type_of(program: &Expr) -> Result<Type, Diagnostic> {
    Typing.type_of(&desugar_operators(program), &Env::new(), &mut Run::new(&test_limits()))
}

/// Whether `program`, if it has the type `ty`, runs as soundness promises.
fn runs_soundly(program: &Expr, ty: &Type) -> bool {
    match Trfae.eval(program, &mut Run::new(&test_limits())) {
        Ok(Value::Int(_)) => *ty.form() == TypeForm::Num,
        Ok(Value::Bool(_)) => *ty.form() == TypeForm::Bool,
        Ok(Value::Closure(_)) => matches!(ty.form(), TypeForm::Arrow(..)),
        Err(error) => {
            let is_zero_divisor = error.kind() == ErrorKind::InvalidOperation
                && error.to_string().contains("divisor");
            is_zero_divisor || error.kind() == ErrorKind::LimitExceeded
        }
    }
}

fn seeded(cases: u32) -> TestRunner {
    let rng_seed = RngSeed::Fixed(2026);
    TestRunner::new(Config { cases, rng_seed, failure_persistence: None, ..Config::default() })
}

#[test]
fn a_well_typed_program_meets_no_error_but_division_by_zero() {
    let well_typed = Cell::new(0);
    let result = seeded(2_000).run(&programs::<Trfae>(), |program| {
        if let Ok(ty) = type_of(&program.tree) {
            well_typed.set(well_typed.get() + 1);
            prop_assert!(runs_soundly(&program.tree, &ty));
        }
        Ok(())
    });
    result.unwrap();
    assert!((1_000..1_900).contains(&well_typed.get()), "{well_typed:?}");
}
