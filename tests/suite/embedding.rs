//! What a Rust program does with the languages that it runs.

use std::collections::HashSet;

use plkit::check::{Answer, programs};
use plkit::diagnostics::Limit;
use plkit::fiber::{self, Fiber, Value};
use plkit::values::BigInt;
use plkit::vm::Vm;
use plkit::xfiber::{self, XFiber};
use plkit::{Diagnostic, Dynamic, ErrorKind, Int, Language, Limits, Run, bfae, fvae, lazyrec};
use serde_json::json;

fn run<L: Language>(language: &L, source: &str) -> Result<L::Value, Diagnostic> {
    language.run(source, &Limits::default())
}

fn underlined<'s>(error: &Diagnostic, source: &'s str) -> Vec<&'s str> {
    error.labels().map(|(span, _)| &source[span.start..span.end]).collect()
}

#[test]
fn a_program_calls_a_function_of_the_host_on_every_engine() {
    fn length<F: fiber::extension::Callable>() -> Value<F> {
        Value::host(1, |list, _| Ok((Vec::<Value<F>>::try_from(&list[0])?.len() as i64).into()))
    }
    fn check<L: Language>(language: L) {
        assert_eq!(
            run(&language, "val f = length; f(1 :: 2 :: Nil) + 1").unwrap().to_string(),
            "3"
        );
        assert_eq!(
            run(&language, "(length, length.isInstanceOf[Function])").unwrap().to_string(),
            "(<function>, true)"
        );
        for (source, kind) in [
            ("1 + length(7)", ErrorKind::NotAList),
            ("1 + length()", ErrorKind::WrongNumberOfArguments),
        ] {
            let error = run(&language, source).err().unwrap();
            assert_eq!((error.kind(), underlined(&error, source)), (kind, vec!["length"]));
        }
    }
    check(Fiber::new().with_binding("length", length()));
    check(Fiber::new().with_scoping(Dynamic).with_binding("length", length()));
    check(XFiber::new().with_binding("length", length()));
    check(Vm::<Fiber>::new().with_binding("length", length()));
    check(Vm::from(XFiber::new().with_binding("length", length())));
}

#[test]
fn the_host_calls_a_closure_under_limits() {
    let source = "def count(n) = if (n == 0) 0 else 1 + count(n - 1); count";
    let limited = || Run::new(&Limits::default().with_steps(1_000));
    let (fiber, xfiber) = (Fiber::new(), XFiber::new());
    let (plain, extended) = (run(&fiber, source).unwrap(), run(&xfiber, source).unwrap());
    assert_eq!(fiber.call(&plain, [7.into()], &mut limited()).unwrap(), 7.into());
    assert_eq!(xfiber.call(&extended, [7.into()], &mut limited()).unwrap(), 7.into());
    assert_eq!(
        fiber.call(&plain, [(-1).into()], &mut limited()).unwrap_err().limit(),
        Some(Limit::Steps)
    );
    assert_eq!(
        xfiber.call(&extended, [(-1).into()], &mut limited()).unwrap_err().limit(),
        Some(Limit::Steps)
    );

    assert_eq!(
        underlined(&fiber.call(&plain, [true.into()], &mut limited()).unwrap_err(), source),
        ["n"]
    );
    let error = fiber.call(&plain, [], &mut limited()).unwrap_err();
    assert_eq!(error.detail(), "the function takes 1 argument, but got 0");
    assert_eq!(
        fiber.call(&1.into(), [], &mut limited()).unwrap_err().kind(),
        ErrorKind::NotAFunction
    );
}

#[test]
fn recursion_through_the_host_meets_the_limits() {
    crate::support::on_small_stack(|| {
        let apply =
            xfiber::Value::host(1, |function, run| XFiber::new().call(&function[0], [], run));
        let language = XFiber::new().with_binding("apply", apply);
        assert_eq!(run(&language, "apply(() => 6) * 7").unwrap(), 42.into());
        let mut limits = Limits::default();
        limits.stack = 16 << 20;
        let error = language.run("def f() = apply(f); f()", &limits).unwrap_err();
        assert_eq!(error.limit(), Some(Limit::Stack));
    });
}

#[test]
fn the_vm_itself_runs_a_program_with_bindings_of_data() {
    let shared = (0..200).fold(Value::from(1), |inner, _| (inner.clone(), inner).into());
    let big: Int = "99999999999999999999".parse().unwrap();
    let language =
        Fiber::new().with_binding("pairs", vec![(1, true), (2, false)]).with_binding("big", big);
    let unused = run(&language, "x => x").unwrap();
    let vm = Vm::from(language.with_binding("shared", shared).with_binding("unused", unused));

    // The rules would count more steps than these.
    let source =
        "def f(n) = (pairs.tail.head._1 + big + n, shared._1._2.isInstanceOf[Tuple]); f(1)";
    let value = vm.run(source, &Limits::default().with_steps(5)).unwrap();
    assert_eq!(value.to_string(), "(100000000000000000002, true)");
    assert_eq!(run(&vm, "val big = 1; big").unwrap(), 1.into());
    assert_eq!(run(&vm, "pair").unwrap_err().hint(), Some("did you mean `pairs`?"));
    let churn = "def f(n, l) = if (n == 0) pairs.head._1 else f(n - 1, n :: Nil); f(200000, Nil)";
    assert_eq!(run(&vm, churn).unwrap(), 1.into());
}

#[test]
fn an_error_in_a_closure_from_another_source_points_at_the_call() {
    fn check<L: Language>(language: L, bind: fn(L, L::Value) -> L) {
        let library = run(&language, "g => val n = g(0); n + missing").ok().unwrap();
        let language = bind(language, library);
        for (source, place) in [
            ("val unrelated = 1234567890 * 1234567890; f(x => x)", "f(x => x)"),
            ("val id = x => x; 1 + f(x => id(x)) * 1234567890", "f(x => id(x))"),
            ("f(x => x(1))", "x"),
            ("val g = f; 1234567890 + g", "g"),
        ] {
            assert_eq!(
                underlined(&run(&language, source).err().unwrap(), source),
                [place],
                "{}",
                language.name()
            );
        }
    }
    check(fvae::Fvae::new(), |language, f| language.with_binding("f", f));
    check(bfae::Bfae::new(), |language, f| language.with_binding("f", f));
    check(Fiber::new(), |language, f| language.with_binding("f", f));
    check(XFiber::new(), |language, f| language.with_binding("f", f));

    let lazy = lazyrec::LazyRec::new().with_binding("f", lazyrec::parse("n -> div n 0").unwrap());
    for (source, place) in [("plus 1234567890 (f 1)", "f"), ("f (1 2)", "1")] {
        assert_eq!(underlined(&run(&lazy, source).unwrap_err(), source), [place]);
    }
}

#[test]
fn values_convert_from_rust_and_back() {
    let data = (Int::from(7), vec![(1, true), (2, false)]);
    let value: Value = data.clone().into();
    assert_eq!(value.to_string(), "(7, ((1, true) :: ((2, false) :: Nil)))");
    assert_eq!(<(Int, Vec<(i64, bool)>)>::try_from(&value), Ok(data));
    assert_eq!(
        <(bool, Value)>::try_from(&value).unwrap_err().to_string(),
        "not a boolean: expected a boolean, but got 7"
    );
    assert_eq!(<(i64, i64, i64)>::try_from(value).unwrap_err().kind(), ErrorKind::NotATuple);
    assert!(i64::try_from(run(&Fiber::new(), "9223372036854775808").unwrap()).is_err());
    assert_eq!(i64::try_from(fvae::Value::from(Int::from(3))), Ok(3));
    assert_eq!(Int::try_from(bfae::Value::from(3)), Ok(3.into()));
}

#[test]
fn values_and_trees_serialize() {
    let value = run(&XFiber::new(), "(1 :: Nil, true, 9223372036854775808, x => x)").unwrap();
    assert_eq!(json!(value), json!([[1], true, "9223372036854775808", "<function>"]));
    assert_eq!(json!(run(&bfae::Bfae::new(), "Box(1)").unwrap()), json!("<box>"));
    assert_eq!(json!(run(&fvae::Fvae::new(), "-2").unwrap()), json!(-2));
    assert_eq!(json!(run(&lazyrec::LazyRec::new(), "{a = 1}").unwrap()), json!("{a = 1}"));
}

#[test]
fn integers_have_owned_operators_and_hash_and_convert() {
    let (one, max) = (Int::from(1), Int::from(i64::MAX));
    let mut big = max.clone() + &one;
    assert_eq!(BigInt::from(&big), BigInt::from(i64::MAX) + 1);
    assert!(i64::try_from(big.clone()).is_err());
    big -= -(&one - Int::from(2)) * one;
    assert_eq!(HashSet::from([big, max, Int::from(BigInt::from(i64::MAX))]).len(), 1);
}

#[test]
fn trees_hash_as_they_compare() {
    let trees = ["1+x", "(1 + x)", "x + 1"].map(|source| xfiber::parse(source).unwrap());
    assert_eq!(HashSet::from(trees).len(), 2);
}

#[test]
fn the_strategy_clones() {
    let strategy = programs::<Fiber>();
    let pairs = (strategy.clone(), strategy);
    let parse = |(one, other)| {
        let pair = format!("({one}, {other})");
        proptest::prop_assert!(fiber::parse(&pair).is_ok());
        Ok(())
    };
    crate::support::seeded(20).run(&pairs, parse).unwrap();
}

#[test]
fn an_answer_comes_from_a_kind_or_a_message() {
    let kind = Some(ErrorKind::FreeIdentifier);
    assert_eq!(Answer::from(Err::<i64, _>(ErrorKind::FreeIdentifier)), Answer::Error(kind));
    assert_eq!(Answer::from(Err::<i64, _>("Free identifier: x")), Answer::Error(kind));
    assert_eq!(Answer::from(Err::<i64, _>("oops".to_owned())), Answer::Error(None));
    assert_eq!(Answer::from(Err::<i64, _>("limit exceeded")), Answer::Inconclusive);
    assert_eq!(Answer::from(Ok::<_, String>(3)), Answer::Value("3".into()));
}
