//! Programs that leave types to inference.
//!
//! Rust infers a type when only one implementation of a trait fits. So a second `From`, `PartialEq`
//! or `FromIterator`, or a parameter that becomes generic, can break a caller although nothing was
//! removed. A comparison of the two APIs does not see that, but compiling these programs does.

use std::sync::Arc;

use num_bigint::BigInt;
use plkit::check::{Answer, Differential, Implementation};
use plkit::values::{Shared, Stack};
use plkit::{
    Cancel, Choice, Diagnostic, Env, ErrorKind, Int, Lang, Language, Limits, Name, Registry, Run,
    Source, Span, Variant, bfae, fiber, fvae, lazyrec, xfiber,
};

#[test]
fn a_closure_with_an_option_is_an_interpreter() {
    let mut mine = |source: &str| {
        let program = fvae::parse(source).ok()?;
        let value = fvae::interp(&program).ok()?;
        Some(value)
    };
    assert_eq!(mine.answer("1 + 2"), Answer::Value("3".into()));
}

#[test]
fn a_closure_gets_its_type_of_error_from_its_last_call() {
    let mut mine = |source: &str| {
        let program = fvae::parse(source)?;
        fvae::Fvae::new().eval(&program, &mut Run::new(&plkit::check::test_limits()))
    };
    let mut reference = plkit::variant("fvae").unwrap();
    let differential = Differential::new(Lang::Fvae.generator()).with_count(50);
    assert_eq!(differential.run(&mut reference, &mut mine).disagreement, None);
}

#[test]
fn a_closure_names_only_its_type_of_error() {
    let mut mine = |source: &str| {
        let value = fiber::interp(&fiber::parse(source)?)?;
        Ok::<_, Diagnostic>(value)
    };
    assert_eq!(mine.answer("1 / 0"), Answer::Error(Some(ErrorKind::DivisionByZero)));
}

#[test]
fn a_closure_gives_an_answer_or_a_message() {
    let mut with_answer = |source: &str| Answer::from_line(source);
    let mut with_message = |source: &str| source.parse::<u8>().map_err(|error| error.to_string());
    assert_eq!(with_answer.answer("7"), with_message.answer("7"));
}

#[test]
fn a_function_of_the_host_needs_no_annotation() {
    let double = fiber::Value::host(1, |arguments, _| {
        let number = i64::try_from(&arguments[0])?;
        Ok((number * 2).into())
    });
    let language = fiber::Fiber::new().with_binding("double", double);
    assert_eq!(language.run("double(21)", &Default::default()).unwrap(), 42.into());
}

#[test]
fn a_literal_past_32_bits_converts_without_a_suffix() {
    let printed = [
        Int::from(5_000_000_000).to_string(),
        fvae::Value::from(5_000_000_000).to_string(),
        bfae::Value::from(5_000_000_000).to_string(),
        <fiber::Value>::from(5_000_000_000).to_string(),
        xfiber::Value::from(5_000_000_000).to_string(),
    ];
    assert_eq!(printed, ["5000000000"; 5]);
}

#[test]
fn a_binding_takes_literals() {
    let limits = Limits::default();
    let fvae = fvae::Fvae::new().with_binding("n", 5_000_000_000);
    let bfae = bfae::Bfae::new().with_binding("n", 2);
    let fiber = fiber::Fiber::new().with_binding("n", (1, vec![true]));
    let xfiber = xfiber::XFiber::new().with_binding("n", vec![1, 2]);
    assert_eq!(fvae.run("n", &limits).unwrap().to_string(), "5000000000");
    assert_eq!(bfae.run("n", &limits).unwrap().to_string(), "2");
    assert_eq!(fiber.run("n._2.head", &limits).unwrap(), true.into());
    assert_eq!(xfiber.run("n.head", &limits).unwrap(), 1.into());
}

#[test]
fn the_other_side_of_a_comparison_is_inferred() {
    assert!(Int::from(7) == 7.into());
    assert!(Int::from(7) < "8".parse().unwrap());
    assert!(Name::from("x") == "x".into());
    assert!(Lang::XFiber == "xfiber".parse().unwrap());
    assert!(ErrorKind::EmptyList == "empty list".parse().unwrap());
    assert!(Choice::from(Lang::Fvae) == "fvae".parse().unwrap());
    assert!(Answer::Value("1".into()) == Some(1).into());
    assert!(Span::new(0, 0) == Default::default());
    assert!(fvae::parse("1").unwrap() == fvae::Form::Num(1.into()).into());
    assert!(fiber::parse("true").unwrap() == fiber::Form::Bool(true).into());
    assert!(lazyrec::parse("x").unwrap() == lazyrec::Form::Id("x".into()).into());
}

#[test]
fn the_operands_of_arithmetic_are_inferred() {
    let seven = Int::from(7);
    assert_eq!(&seven + &1.into(), 8.into());
    assert_eq!(&seven - &1.into(), 6.into());
    assert_eq!(&seven * &2.into(), 14.into());
    assert_eq!(seven.checked_div(&2.into()), Some(3.into()));
    assert_eq!([1, 2].into_iter().map(|number| number.into()).sum::<Int>(), 3.into());
    assert_eq!(Int::from(BigInt::from(7)), seven);
}

#[test]
fn the_items_of_a_collection_are_inferred() {
    let env: Env<Int> = [("x", 1.into())].into_iter().collect();
    assert_eq!(env.bind("y", 2.into()).get("x"), Some(1.into()));

    let stack: Stack<Int> = [1.into(), 2.into()].into_iter().collect();
    assert_eq!(stack.iter().count(), 2);

    let pair: fiber::Value = fiber::Value::Tuple([1.into(), true.into()].into_iter().collect());
    assert_eq!(pair.to_string(), "(1, true)");

    let shared: Shared<_> = 7_u8.into();
    assert_eq!(*shared, 7);
}

#[test]
fn a_value_converts_to_the_type_that_is_asked_for() -> Result<(), Diagnostic> {
    let value = fiber::interp(&fiber::parse("(1, true :: Nil)")?)?;
    let (number, truths): (i64, Vec<bool>) = value.try_into()?;
    assert_eq!((number, truths), (1, vec![true]));
    Ok(())
}

#[test]
fn arguments_are_inferred_from_the_parameters() {
    let cancel = Cancel::from(Arc::new(Default::default()));
    let examination = Registry::builtin().examination("fvae").unwrap();
    let examination = examination.with_seed(Default::default()).with_cancel(cancel);
    let examination = examination.with_count("20".parse().unwrap());
    let mut variant: Variant = fvae::Fvae::new().into();
    assert!(examination.run(&mut variant).is_pass());
    assert!(examination.accepts("1", &Some(1).into(), &variant.answer("1")));

    let limits = Limits::default().with_steps("100".parse().unwrap());
    let text = String::from("6 * 7");
    let source = Source::new("test", text.as_ref());
    assert_eq!(variant.run(source.text(), &limits).unwrap(), "42");
}

#[test]
fn an_error_converts_to_any_error() -> Result<(), Box<dyn std::error::Error + Send + Sync>> {
    let value = plkit::variant("lazyrec")?.run("plus 1 2", &Default::default())?;
    assert_eq!(value, "3");
    Ok(())
}
