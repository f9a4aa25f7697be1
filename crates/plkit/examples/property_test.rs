//! Property-tests an interpreter of your own against plkit's.
//!
//! Run it with `cargo run -p plkit --features proptest --example property_test`.

use plkit::check::{Differential, Generator, programs, test_limits};
use plkit::fvae::{self, Expr, Form, Fvae};
use plkit::{ChoiceError, Env, Int, Language};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

#[derive(Clone)]
enum Value {
    Int(Int),
    Closure(Expr, Env<Value>),
}

/// An interpreter of FVAE with a mistake in it. `None` is an error.
fn eval(expr: &Expr, env: &Env<Value>) -> Option<Value> {
    let int = |expr| if let Value::Int(number) = eval(expr, env)? { Some(number) } else { None };
    match expr.form() {
        Form::Num(number) => Some(Value::Int(number.clone())),
        Form::Add(left, right) => Some(Value::Int(&int(left)? + &int(right)?)),
        Form::Mul(left, right) => Some(Value::Int(&int(left)? * &int(right)?)),
        Form::Val(name, init, body) => eval(body, &env.bind(name, eval(init, env)?)),
        Form::Id(name) => env.get(name),
        Form::Fun(..) => Some(Value::Closure(expr.clone(), env.clone())),
        Form::App(callee, argument) => {
            let Value::Closure(function, home) = eval(callee, env)? else { return None };
            let Form::Fun(param, body) = function.form() else { return None };
            eval(body, &home.bind(param, home.get(param).or(eval(argument, env))?))
        }
        Form::Extension(_) => None,
    }
}

fn mine(source: &str) -> Option<String> {
    Some(match eval(&fvae::parse(source).ok()?, &Env::new())? {
        Value::Int(number) => number.to_string(),
        Value::Closure(..) => "<function>".into(),
    })
}

fn main() -> Result<(), ChoiceError> {
    // The differential runner finds the mistake, and shrinks the program that shows it.
    let mut reference = plkit::variant("fvae")?;
    let report = Differential::new(Generator::of::<Fvae>()).run(&mut reference, &mut mine);
    println!("{report}");
    assert!(report.disagreement.is_some_and(|found| found.source.len() < 30));

    // A law of your own goes in a `proptest!` block.
    let rng_seed = RngSeed::Fixed(0);
    let config = ProptestConfig { rng_seed, failure_persistence: None, ..Default::default() };
    proptest!(config, |(program in programs::<Fvae>())| {
        let run = |source: &str| Fvae::new().run(source, &test_limits()).ok().map(|value| value.to_string());
        prop_assert_eq!(run(&format!("(v => v)({program})")), run(&program.source));
    });
    Ok(())
}
