//! Programs and values 100,000 levels deep, on a 2 MiB thread.

use std::fmt::Debug;

use plkit::semantics::View;
use plkit::syntax::Node;
use plkit::{ErrorKind, Language, Limits, bfae, fiber, fvae, lazyrec, vm, xfiber};

use crate::support::{on_small_stack, run};

const DEPTH: usize = 100_000;

type Fast<L, V> = Option<fn(&Node<<L as Language>::Form>) -> Result<V, plkit::Diagnostic>>;

fn nested(open: &str, middle: &str, close: &str) -> String {
    open.repeat(DEPTH) + middle + &close.repeat(DEPTH)
}

/// Parses, compares, prints, desugars, runs and drops `source`, and then spoils its end.
fn survives<L: Language<Form: Debug + PartialEq>, V: ToString>(
    language: &L,
    fast: Fast<L, V>,
    source: &str,
    expected: &str,
) {
    let limits = Limits::default();
    let tree = L::parse(source, &limits).unwrap();
    assert!(tree.clone() == L::parse(&tree.to_string(), &limits).unwrap());
    assert!(format!("{tree:#?}").len() > tree.walk().count());
    assert!(!L::show_core(&tree, View::Text).is_empty());
    let value = language.eval(&tree, &mut plkit::Run::default()).unwrap();
    assert!(value.to_string() == expected, "{}", &source[..40]);
    if let Some(fast) = fast {
        assert!(fast(&tree).unwrap().to_string() == expected, "{}", &source[..40]);
    }
    let error = L::parse(&format!("{source} ]"), &limits).unwrap_err();
    assert_eq!((error.kind(), error.span().start), (ErrorKind::Syntax, source.len() + 1));
}

fn all_survive<L, V: ToString + 'static>(
    language: fn() -> L,
    fast: Fast<L, V>,
    programs: Vec<(String, String)>,
) where
    L: Language<Form: Debug + PartialEq>,
{
    on_small_stack(move || {
        programs
            .iter()
            .for_each(|(source, expected)| survives(&language(), fast, source, expected));
    });
}

fn shared_by_four() -> Vec<(String, String)> {
    vec![
        (nested("(", "1", ")"), "1".into()),
        (nested("1 + ", "0", ""), DEPTH.to_string()),
        (nested("1 + {", "0", "}"), DEPTH.to_string()),
        (format!("val x = 0; {}", nested("val x = x + 1; ", "x", "")), DEPTH.to_string()),
        (nested("x => ", "x", ""), "<function>".into()),
        (format!("val f = x => x; {}", nested("f(", "1", ")")), "1".into()),
        (format!("val f = x => x; {}(1)", nested("", "f", "(f)")), "1".into()),
    ]
}

#[test]
fn deep_fvae() {
    all_survive::<_, vm::Value>(fvae::Fvae::new, None, shared_by_four());
}

#[test]
fn deep_bfae() {
    let mut programs = shared_by_four();
    programs.push((nested("1; ", "2", ""), "2".into()));
    programs.push((nested("Box(", "1", ")") + &".get".repeat(DEPTH), "1".into()));
    let on_the_vm = programs.clone();
    on_small_stack(move || {
        on_the_vm
            .iter()
            .for_each(|(source, value)| assert!(run("bfae:vm", source).unwrap() == *value));
    });
    all_survive::<_, vm::Value>(bfae::Bfae::new, None, programs);
}

#[test]
fn deep_fiber() {
    let mut programs = shared_by_four();
    programs.extend([
        (nested("1 :: ", "Nil", ""), nested("(1 :: ", "Nil", ")")),
        (nested("(", "Nil", " :: Nil)"), nested("(", "Nil", " :: Nil)")),
        (nested("(1, ", "2", ")"), nested("(1, ", "2", ")")),
        (nested("if (1 > 2) 1 else ", "2", ""), "2".into()),
        (nested("-", "1", ""), "1".into()),
        (nested("!", "true", ""), "true".into()),
        (nested("def f() = ", "1", "; f()"), "1".into()),
    ]);
    all_survive(fiber::Fiber::new, Some(vm::interp), programs);
}

#[test]
fn deep_xfiber() {
    let mut programs = shared_by_four();
    programs.extend([
        (nested("1 + vcc k; ", "k(0)", ""), DEPTH.to_string()),
        (
            nested("try ", "throw 0", " catch e => throw e + 1").replacen("try", "try try", 1)
                + " catch e => e",
            DEPTH.to_string(),
        ),
        (format!("(() => {})()", nested("return ", "1", "")), "1".into()),
    ]);
    all_survive(xfiber::XFiber::new, Some(vm::interp), programs);
}

#[test]
fn deep_lazyrec() {
    let each =
        |text: &str| String::from_iter((0..DEPTH).map(|n| text.replace('#', &n.to_string())));
    let itself = |term: String| (term.clone(), term);
    let programs = vec![
        (nested("(", "1", ")"), "1".into()),
        (nested("plus 1 (", "0", ")"), DEPTH.to_string()),
        (nested("(x -> x) ", "1", ""), "1".into()),
        (nested("{a = ", "1", "}") + &" a".repeat(DEPTH), "1".into()),
        (nested("{a = 1} ", "a", ""), "1".into()),
        (
            format!("({}{}0{}){}", each("x# -> "), each("plus x# ("), each(")"), each(" 1")),
            DEPTH.to_string(),
        ),
        itself(nested("{a = ", "1", "}")),
        itself(nested("x -> ", "x", "")),
        itself(format!("f -> {}", nested("f (", "f 1", ")"))),
    ];
    let fast = |program: &lazyrec::Expr| {
        vm::Vm::<lazyrec::LazyRec>::new().eval(program, &mut plkit::Run::default())
    };
    all_survive(lazyrec::LazyRec::new, Some(fast), programs);
}

#[test]
fn deep_values_clone_compare_print_and_drop() {
    on_small_stack(|| {
        let build = |step: &str, count: usize| {
            let source =
                format!("def go(n, v) = if (n == 0) v else go(n - 1, {step}); go({count}, Nil)");
            fiber::interp(&fiber::parse(&source).unwrap()).unwrap()
        };
        for (step, count) in [("n :: v", 1_000_000), ("(v, n)", DEPTH), ("v :: Nil", DEPTH)] {
            let value = build(step, count);
            assert!(value.clone() == build(step, count) && value != build(step, count - 1));
            assert!(value.to_string().len() > count && format!("{value:#?}").len() > count);
        }
        let closures = build("() => v", DEPTH);
        assert!(closures == closures.clone() && format!("{closures:?}").contains("Closure"));
    });
}

#[test]
fn long_chains_of_continuations_and_handlers_drop() {
    on_small_stack(|| {
        for step in ["go(n - 1, vcc k; k)", "try go(n - 1, v) catch v"] {
            let source = format!("def go(n, v) = if (n == 0) vcc k; k else {step}; go({DEPTH}, 0)");
            let value = xfiber::interp(&xfiber::parse(&source).unwrap()).unwrap();
            assert!(value == value.clone() && format!("{value:?}").contains("Continuation"));
        }
    });
}

/// Each of these would take 2²⁰⁰⁰ steps if a failed reading were tried again one level up.
#[test]
fn errors_deep_inside_do_not_make_the_parser_go_back() {
    for (variant, open, middle, close) in [
        ("fiber", "x => 1 + if (c) ", "1", ""),
        ("fiber", "x => f(", "1 +", ""),
        ("fiber", "((x, ", "", ")"),
        ("fiber", "(", "1", " +)"),
        ("fiber", "def g() = 1; def f() = ", "1", ""),
        ("xfiber", "throw 1 + try ", "1", ""),
        ("bfae", "x => 1; val y = x.set(", "1", ""),
        ("lazyrec", "x -> f {a = g (", "1", ""),
    ] {
        let source = open.repeat(2_000) + middle + &close.repeat(2_000);
        assert_eq!(run(variant, &source).unwrap_err().kind(), ErrorKind::Syntax);
    }
}
