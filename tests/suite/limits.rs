//! Every limit stops every language, and says how to raise it.

use std::time::Duration;

use plkit::semantics::View;
use plkit::{Cancel, ErrorKind, Language, Limits, Run, bfae, fiber, vm, xfiber};

use crate::support::{LANGUAGES, generator, run, run_within, with_memory};

const LOOPS: [(&str, &str); 9] = [
    ("fvae:rules", "(x => x(x))(x => x(x))"),
    ("bfae:rules", "(x => x(x))(x => x(x))"),
    ("fvae", "(x => x(x))(x => x(x))"),
    ("bfae", "(x => x(x))(x => x(x))"),
    ("fiber", "def f() = f(); f()"),
    ("fiber:rules", "def f() = f(); f()"),
    ("xfiber", "val k = vcc c; c; k(k)"),
    ("xfiber:rules", "val k = vcc c; c; k(k)"),
    ("lazyrec", "(x -> x x) (x -> x x)"),
];

const PAIRS: &str =
    "def grow(n, v) = if (n == 0) v else grow(n - 1, (v, v)); val huge = grow(200, 0);";
const LAZY_PAIRS: &str = "{grow = n -> v -> cond n (grow (minus n 1) {l = v, r = v}) v}";

fn fiber_engines() -> [&'static str; 4] {
    ["fiber", "fiber:rules", "xfiber", "xfiber:rules"]
}

#[track_caller]
fn assert_stops(variant: &str, source: &str, limits: &Limits, words: &str) {
    let error = run_within(variant, source, limits).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::LimitExceeded, "{variant}: {error}");
    let message = format!("{error}\n{}", error.hint().unwrap_or_default());
    assert!(message.contains(words) && !message.contains("--"), "{variant}: {message}");
    assert!(error.span().end <= source.len());
}

#[test]
fn steps_time_and_cancelling_stop_an_endless_loop() {
    for (variant, source) in LOOPS {
        let limits = Limits::default;
        assert_stops(variant, source, &limits().with_steps(5_000), "`Limits::steps`");
        assert_stops(
            variant,
            source,
            &limits().with_timeout(Duration::from_millis(5)),
            "`Limits::timeout`",
        );

        let (cancel, limits) = (Cancel::new(), limits());
        let limits = limits.with_cancel(cancel.clone());
        let canceller = std::thread::spawn(move || {
            std::thread::sleep(Duration::from_millis(5));
            cancel.cancel();
        });
        assert_stops(variant, source, &limits, "cancelled");
        canceller.join().unwrap();
    }
}

#[test]
fn a_run_may_take_exactly_its_steps() {
    assert_eq!(run_within("fvae:rules", "1 + 2", &Limits::default().with_steps(3)).unwrap(), "3");
    assert_stops("fvae:rules", "1 + 2", &Limits::default().with_steps(2), "more than 2 steps");
}

#[test]
fn endless_recursion_meets_the_depth_or_the_memory_limit() {
    let mut shallow = Limits::default();
    shallow.depth = 1_000;
    let mut small = with_memory(4 << 20);
    small.stack = 16 << 20;
    let eager = ["fvae", "fvae:rules", "bfae", "bfae:rules"].into_iter().chain(fiber_engines());
    let programs = eager.map(|variant| (variant, "(x => 1 + x(x))(x => 1 + x(x))"));
    for (variant, source) in programs.chain([("lazyrec", "{f = n -> plus 1 (f n)} f 0")]) {
        assert_stops(variant, source, &shallow, "`Limits::depth`");
        assert_stops(variant, source, &small, "MiB");
    }
}

#[test]
fn growing_data_meets_the_memory_limit() {
    let lists = fiber_engines().map(|variant| (variant, "def f(l) = f(1 :: l); f(Nil)"));
    let numbers = "def f(l, n) = f(n :: l, n * 3); f(Nil, 1)";
    for (variant, source) in lists.into_iter().chain([
        ("fiber", numbers),
        ("fiber:rules", numbers),
        ("fvae", "val f = g => v => g(g)(x => v); f(f)(0)"),
        ("fvae:rules", "val f = g => v => g(g)(x => v); f(f)(0)"),
        ("bfae", "val f = g => b => g(g)(Box(b)); f(f)(0)"),
        ("bfae:rules", "val f = g => { Box(0); g(g) }; f(f)"),
        ("lazyrec", "{f = l -> f {nxt = l}} f {}"),
        ("lazyrec", "{f = n -> plus n (f n)} (n -> f n)"),
    ]) {
        assert_stops(variant, source, &with_memory(4 << 20), "`Limits::memory`");
    }
}

#[test]
fn repeated_squaring_meets_the_integer_limit() {
    let mut limits = Limits::default();
    limits.integer_bits = 10_000;
    let eager = ["fvae", "fvae:rules", "bfae", "bfae:rules"].into_iter().chain(fiber_engines());
    let programs = eager.map(|variant| (variant, "val f = g => n => g(g)(n * n); f(f)(3)"));
    for (variant, source) in programs.chain([("lazyrec", "{f = n -> cond n (f (mult n n)) 0} f 3")])
    {
        assert_stops(variant, source, &limits, "`Limits::integer_bits`");
    }
}

#[test]
fn a_source_that_is_too_long_or_too_deep_is_refused() {
    let mut limits = Limits::default();
    (limits.source, limits.nesting) = (1_000, 50);
    assert_stops("fvae", &" ".repeat(1_001), &limits, "`Limits::source`");
    for (variant, source) in [
        ("lazyrec", "(".repeat(51)),
        ("fiber", "-".repeat(60) + "1"),
        ("fiber", "1 :: ".repeat(60) + "Nil"),
        ("bfae", "x => ".repeat(60) + "x"),
    ] {
        assert_stops(variant, &source, &limits, "`Limits::nesting`");
    }
    assert_eq!(run_within("fiber", &("-".repeat(50) + "1"), &limits).unwrap(), "1");
}

#[test]
fn printing_an_astronomical_value_can_be_stopped() {
    let mut short = Limits::default();
    short.output = 1 << 16;
    let timed = Limits::default().with_timeout(Duration::from_millis(20));
    let counted = Limits::default().with_steps(20_000);
    for variant in fiber_engines() {
        assert_stops(variant, &format!("{PAIRS} huge"), &short, "`Limits::output`");
        assert_stops(variant, &format!("{PAIRS} huge"), &timed, "`Limits::timeout`");
        assert_stops(variant, &format!("{PAIRS} huge"), &counted, "`Limits::steps`");
    }
    let lazy = format!("{LAZY_PAIRS} grow 200 0");
    assert_stops("lazyrec", &lazy, &timed, "`Limits::timeout`");
    assert_stops("lazyrec", &lazy, &counted, "`Limits::steps`");
    assert_stops("lazyrec", &lazy, &with_memory(4 << 20), "`Limits::memory`");
}

#[test]
fn a_message_about_an_astronomical_value_is_short() {
    let squares = "def f(n, k) = if (k == 0) n else f(n * n, k - 1); f(3, 16)(0)";
    let mut programs =
        Vec::from(fiber_engines().map(|variant| (variant, format!("{PAIRS} huge + 1"))));
    programs.extend([
        ("xfiber", format!("{PAIRS} throw huge")),
        ("fiber", squares.into()),
        ("lazyrec", format!("{LAZY_PAIRS} plus (grow 200 0) 1")),
    ]);
    for (variant, source) in programs {
        let error = run(variant, &source).unwrap_err();
        assert!(error.kind().is_runtime() && error.to_string().chars().count() < 150, "{error}");
    }
}

#[test]
fn a_long_number_reads_and_prints_digit_for_digit() {
    let digits = format!("-1{}", "0123456789".repeat(1_000));
    assert_eq!(run("fvae", &digits).unwrap(), digits);
    assert_eq!(run("fvae", &format!("{}7", "0".repeat(5_000))).unwrap(), "7");
}

fn stopped_from_the_start() -> [Limits; 2] {
    let cancel = Cancel::new();
    cancel.cancel();
    [Limits::default().with_cancel(cancel), Limits::default().with_timeout(Duration::ZERO)]
}

#[test]
fn time_and_cancelling_stop_scanning_and_parsing() {
    // A phase that went on to the end would find the syntax error there.
    let source = format!("({}]", "a, ".repeat(1_000));
    for limits in stopped_from_the_start() {
        let error = <fiber::Fiber>::LEXICON.scan(&source, &limits).unwrap_err();
        assert!(error.kind() == ErrorKind::LimitExceeded && error.span().end < 1_000);
    }
    for source in [source.clone(), source.replace('a', "1"), source.replace(',', " +")] {
        let cancel = Cancel::new();
        let tokens =
            <fiber::Fiber>::LEXICON.scan(&source, &Limits::default().with_cancel(cancel.clone()));
        cancel.cancel();
        let error = tokens.unwrap().parse_program(<fiber::Fiber>::grammar).unwrap_err();
        assert!(error.kind() == ErrorKind::LimitExceeded && error.span().end < 1_000, "{error:?}");
    }
}

#[test]
fn time_and_cancelling_stop_desugaring_and_printing_a_tree() {
    fn stops<L: Language + Default>() {
        let source = format!("x => {}0", "1 + ".repeat(10_000));
        let tree = L::parse(&source, &Limits::default()).unwrap();
        for limits in stopped_from_the_start() {
            // The first step of evaluation would point at the whole program.
            let error = L::default().eval(&tree, &mut Run::new(&limits)).err().unwrap();
            assert!(error.kind() == ErrorKind::LimitExceeded && error.span() != tree.span());
            for view in [View::Text, View::Outline] {
                assert!(L::print_core(&tree, view, &mut Run::new(&limits)).is_err());
                assert!(view.print(&tree, &mut Run::new(&limits)).is_err());
            }
        }
    }
    stops::<bfae::Bfae>();
    stops::<fiber::Fiber>();
    stops::<xfiber::XFiber>();
    stops::<vm::Vm<fiber::Fiber>>();
}

#[test]
fn a_chain_that_is_too_deep_is_refused_from_its_tokens_alone() {
    let mut limits = Limits::default();
    limits.nesting = 50;
    for (variant, link) in [
        ("fvae", "x => "),
        ("bfae", "val x = (1; 2); "),
        ("fiber", "(a, b) => "),
        ("fiber", "if (a < b) true else "),
        ("fiber", "-"),
        ("fiber", "x => 1 < "),
        ("xfiber", "vcc k; "),
        ("xfiber", "try a catch "),
        ("xfiber", "throw "),
        ("lazyrec", "x -> "),
    ] {
        let lexicon = *plkit::variant(variant).unwrap().lexicon();
        assert!(lexicon.scan(&link.repeat(50), &limits).is_ok(), "{link}");
        let error = lexicon.scan(&link.repeat(51), &limits).unwrap_err();
        assert!(error.to_string().contains("nesting deeper than 50"), "{link}");
    }
}

#[test]
fn no_program_is_refused_from_its_tokens_that_is_within_the_nesting_limit() {
    for lang in LANGUAGES {
        let variant = plkit::variant(lang).unwrap();
        for source in generator(lang).programs(1).take(300) {
            let outline = variant.show(&source, View::Outline, &Limits::default()).unwrap();
            let depths = outline.lines().map(|line| (line.len() - line.trim_start().len()) / 2);
            let mut limits = Limits::default();
            limits.nesting = depths.max().unwrap().max(source.matches(['(', '{', '[']).count());
            assert!(variant.lexicon().scan(&source, &limits).is_ok(), "{source}");
        }
    }
}

#[test]
fn fitting_only_lowers_limits() {
    let (usual, small) = (Limits::default(), Limits::default().fit_to(100 << 20));
    assert!(small.memory + small.stack + small.output + small.source < 100 << 20);
    assert_eq!(usual.clone().fit_to(usize::MAX).memory, usual.memory);
    assert_eq!(with_memory(1_000).fit_to(100 << 20).memory, 1_000);

    let is_blamed_on_the_process = |limits: Limits| {
        let error = limits.exceeded(plkit::diagnostics::Limit::Memory, Default::default());
        error.hint().unwrap().contains("only 100 MiB")
    };
    assert!(is_blamed_on_the_process(small));
    assert!(!is_blamed_on_the_process(with_memory(1_000).fit_to(100 << 20)));
}

#[test]
fn the_tokens_count_towards_the_memory_of_parsing() {
    let source = format!("(1{})", ", 1".repeat(10_000));
    let tokens = <fiber::Fiber>::LEXICON.scan(&source, &Limits::default()).unwrap();
    let before = plkit::values::live_bytes();
    let _tree = fiber::parse(&source).unwrap();
    let sizes = [size_of_val(tokens.as_slice()), plkit::values::live_bytes() - before];
    let limits = with_memory(sizes[0].max(sizes[1]) + 1_000);
    let error = <fiber::Fiber>::parse(&source, &limits).unwrap_err();
    assert_eq!(error.limit(), Some(plkit::diagnostics::Limit::Memory));
}

#[test]
fn finding_what_names_refer_to_can_be_cancelled() {
    use plkit::syntax::{LimitChecker, Tree};

    fn found<F: Tree>(tree: plkit::syntax::Node<F>) -> usize {
        let cancel = plkit::Cancel::new();
        cancel.cancel();
        F::occurrences(&tree, &LimitChecker::new(&Limits::default().with_cancel(cancel))).len()
    }
    assert!(found(fiber::parse(&format!("({}x)", "x, ".repeat(2_000))).unwrap()) < 300);
    let opening = format!("{{r = {{{}z = 1}}}} {}", "a = 1, ".repeat(50), "r ".repeat(2_000));
    assert!(found(plkit::lazyrec::parse(&opening).unwrap()) < 100);
}
