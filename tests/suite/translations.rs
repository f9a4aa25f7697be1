//! Each translation keeps its guarantee, and its output is fit to read.

use std::cell::Cell;

use plkit::check::{Answer, Generate, PassTest, programs};
use plkit::diagnostics::Result;
use plkit::syntax::Node;
use plkit::translate::*;
use plkit::{ErrorKind, Int, Language, Limits, Registry, fiber};
use plkit::{bfae::Bfae, fiber::Fiber, fvae::Fvae, lazyrec::LazyRec, xfiber::XFiber};

use crate::support::{
    LANGUAGES, files, generator, on_small_stack, program_count, result, run_within, with_memory,
};

fn translate(from: &str, to: &str, source: &str) -> Result<String> {
    Registry::builtin().translate(from, to, source, &Limits::default()).unwrap()
}

fn is_integer(answer: &Answer) -> bool {
    matches!(answer, Answer::Value(value) if value.parse::<Int>().is_ok())
}

fn keeps_integers(before: &Answer, after: &Answer) -> bool {
    !is_integer(before) || before == after
}

/// An integer stays the same, another value stays a value, and an error stays an error.
fn keeps_integers_and_errors(before: &Answer, after: &Answer) -> bool {
    let is_error = |answer: &Answer| matches!(answer, Answer::Error(_));
    keeps_integers(before, after)
        && keeps_integers(after, before)
        && is_error(before) == is_error(after)
}

fn keeps_values_and_errors(before: &Answer, after: &Answer) -> bool {
    match (before, after) {
        (Answer::Value(before), Answer::Value(after)) => {
            before.replace("<continuation>", "<function>") == *after
        }
        _ => matches!((before, after), (Answer::Error(_), Answer::Error(_))),
    }
}

/// Holds a translation to its guarantee, as the text that a user gets. It must accept at least this
/// `percentage` of the programs.
fn hold<L: Generate + Default, M: Language + Default>(
    translation: impl Fn(&Node<L::Form>) -> Result<Node<M::Form>>,
    guarantee: fn(&Answer, &Answer) -> bool,
    percentage: usize,
) {
    // A program that is refused becomes this number, which satisfies any guarantee.
    const REFUSED: &str = "123456789123456789123456789";
    let counts = Cell::new((0, 0));
    let pass = |program: &Node<L::Form>| {
        let text = translation(program).map(|translated| translated.pretty(30));
        let (accepted, all) = counts.get();
        counts.set((accepted + usize::from(text.is_ok()), all + 1));
        M::parse(text.as_deref().unwrap_or(REFUSED), &Limits::default()).unwrap()
    };
    let holds = |before: &Answer, after: &Answer| {
        *after == Answer::Value(REFUSED.into()) || guarantee(before, after)
    };
    let test = PassTest::between(L::default(), M::default(), pass).with_guarantee(holds);
    let summary = test.with_cases(program_count(400)).run().unwrap();
    let (accepted, all) = counts.get();
    assert!(accepted * 100 >= all * percentage, "{accepted} of {all}");
    assert!(summary.inconclusive * 20 < summary.programs, "{summary}");
}

#[test]
fn a_respelling_between_eager_languages_keeps_values_and_errors() {
    let same = |before: &Answer, after: &Answer| before == after;
    hold::<Fvae, Bfae>(|tree| Ok(fvae_to_bfae(tree)), same, 100);
    hold::<Bfae, Fvae>(bfae_to_fvae, same, 5);
    hold::<Fiber, XFiber>(|tree| Ok(fiber_to_xfiber(tree)), same, 100);
    hold::<Fvae, Fiber>(|tree| Ok(fvae_to_fiber(tree)), keeps_values_and_errors, 100);
    hold::<Fvae, Fvae>(|tree| fiber_to_fvae(&fvae_to_fiber(tree)), keeps_values_and_errors, 100);
}

/// Few of FIBER's random programs are within FVAE, so these are FVAE's with subtraction and negation.
#[test]
fn subtraction_and_negation_keep_their_meaning_in_fvae() {
    let outcome =
        |lang, source: &str| run_within(lang, source, &plkit::check::test_limits()).into();
    for source in generator("fvae").programs(1).take(program_count(500)) {
        let source = source.replace(" + ", " - ").replace(" * ", " * -");
        let translated = translate("fiber", "fvae", &source).unwrap();
        let [before, after] = [outcome("fiber", &source), outcome("fvae", &translated)];
        assert!(
            before == Answer::Inconclusive || keeps_values_and_errors(&before, &after),
            "{source}"
        );
    }
}

#[test]
fn store_passing_keeps_integers_and_errors() {
    hold::<Bfae, Fiber>(|tree| Ok(bfae_to_fiber(tree)), keeps_integers_and_errors, 100);
}

#[test]
fn continuation_passing_keeps_values_and_errors() {
    hold::<XFiber, Fiber>(|tree| Ok(xfiber_to_fiber(tree)), keeps_values_and_errors, 100);
}

#[test]
fn a_translation_into_lazyrec_keeps_integers() {
    let keeps_integers_and_booleans = |before: &Answer, after: &Answer| match before {
        Answer::Value(value) if value == "true" => *after == Answer::Value("1".into()),
        Answer::Value(value) if value == "false" => *after == Answer::Value("0".into()),
        _ => keeps_integers(before, after),
    };
    hold::<Fvae, LazyRec>(|tree| Ok(fvae_to_lazyrec(tree)), keeps_integers, 100);
    hold::<Fiber, LazyRec>(fiber_to_lazyrec, keeps_integers_and_booleans, 50);
    hold::<Bfae, LazyRec>(|tree| fiber_to_lazyrec(&bfae_to_fiber(tree)), keeps_integers, 100);
    hold::<XFiber, LazyRec>(|tree| fiber_to_lazyrec(&xfiber_to_fiber(tree)), keeps_integers, 50);
}

#[test]
fn a_respelling_of_lazyrec_gives_no_wrong_integer_and_with_thunks_it_loses_none() {
    let adds_no_integer = |before: &Answer, after: &Answer| keeps_integers(after, before);
    hold::<LazyRec, Fiber>(lazyrec_to_fiber, adds_no_integer, 10);
    hold::<LazyRec, Fvae>(lazyrec_to_fvae, adds_no_integer, 3);
    let same_integers = |before: &Answer, after: &Answer| {
        keeps_integers(before, after) && keeps_integers(after, before)
    };
    hold::<LazyRec, LazyRec>(delay_arguments, same_integers, 10);
    hold::<LazyRec, Fiber>(|tree| lazyrec_to_fiber(&delay_arguments(tree)?), same_integers, 10);
}

#[test]
fn each_pair_of_languages_keeps_the_integers_of_the_examples_and_of_random_programs() {
    for from in LANGUAGES {
        let examples = files("specs/examples").into_iter();
        let own = examples.filter(|(path, _)| path.extension().unwrap() == from);
        let mut sources = Vec::from_iter(own.map(|(_, source)| source));
        sources.extend(generator(from).programs(7).take(program_count(150)));
        let limits = plkit::check::test_limits();
        let gives_integer = |source: &String| is_integer(&run_within(from, source, &limits).into());
        sources.retain(gives_integer);
        for to in LANGUAGES {
            let mut translated_count = 0;
            for source in &sources {
                let Ok(translated) = translate(from, to, source) else { continue };
                assert_eq!(result(to, &translated), result(from, source), "{source}\n{translated}");
                translated_count += 1;
            }
            assert!(translated_count > 0, "{from} to {to}");
        }
    }
}

#[test]
fn translations_read_as_a_person_would_write_them() {
    for (from, to, source, expected) in [
        ("fvae", "lazyrec", "val x = 1; val x = x + 1; x", "{x = 1, x_1 = plus x 1, x = x_1} x"),
        (
            "fvae",
            "lazyrec",
            "plus => plus_ => plus + plus_",
            "plus__ -> plus_ -> plus plus__ plus_",
        ),
        ("fvae", "xfiber", "val try = 1; val if = -2; try", "val try_ = 1; val if_ = -2; try_"),
        (
            "fiber",
            "lazyrec",
            "head => (head :: Nil).head",
            "head_ -> {head = head_, tail = {}} head",
        ),
        ("fiber", "lazyrec", "n => if (n == 0) 1 else 2", "n -> cond n 2 1"),
        (
            "lazyrec",
            "fiber",
            "(f -> f 2) (plus 1)",
            "val plus = a => b => a + b; (f => f(2))(plus(1))",
        ),
        (
            "lazyrec",
            "fiber",
            "(plus -> plus 1 2) minus",
            "val minus = a => b => a - b; (plus => plus(1)(2))(minus)",
        ),
        ("lazyrec", "fvae", "(x -> 7) (0 0)", "(x => 7)(_ => 0(_ => 0))"),
        (
            "bfae",
            "fiber",
            "f => f(1) + f(2)",
            "(f, store) =>\n  val (v1, store) = f(1, store); val (v2, store) = f(2, store); (v1 + v2, store)",
        ),
        (
            "xfiber",
            "fiber",
            "f => f(1) + 2 * f(3)",
            "(f, h, k) => f(1, h, v1 => f(3, h, v2 => k(v1 + 2 * v2)))",
        ),
        ("xfiber", "fiber", "f => val x = f(1); 1 + return x", "(f, h, k) => f(1, h, x => k(x))"),
        (
            "xfiber",
            "fiber",
            "f => try f(1) catch e => e + 1",
            "(f, h, k) => val h1 = e => k(e + 1); f(1, h1, k)",
        ),
    ] {
        assert_eq!(translate(from, to, source).unwrap(), expected);
    }
}

#[test]
fn the_definitions_inside_a_function_are_indented() {
    let source = "def f(x) = 1 + (try throw x catch e => return e * 2); f(1000000) + f(2000000)";
    let lines = [
        "val h = exception => uncaughtException;",
        "def f(x, h, k) =",
        "  val k1 = v1 => k(1 + v1);",
        "  val h1 = e => k1(e * 2);",
        "  h1(x);",
        "f(1000000, h, v2 => f(2000000, h, v3 => v2 + v3))",
    ];
    assert_eq!(translate("xfiber", "fiber", source).unwrap(), lines.join("\n"));
}

#[test]
fn a_translation_keeps_to_its_limits() {
    let source = format!("{}0", "f(1) + ".repeat(1_000));
    let refused = Registry::builtin().translate("xfiber", "fiber", &source, &with_memory(4 << 20));
    assert_eq!(refused.unwrap().unwrap_err().kind(), ErrorKind::LimitExceeded);

    // The unneeded argument squares a number for ever, which a trial run must not follow far.
    let squaring = "(x -> 1) ((w -> w w 3) (w -> n -> w w (mult n n)))";
    assert_eq!(result("fiber", &translate("lazyrec", "fiber", squaring).unwrap()), "1");
}

#[test]
fn an_error_comes_before_a_later_jump_or_loop() {
    let endless = "(x => x(x))(x => x(x))";
    for (from, source) in [
        ("xfiber", "try 1 / 0 + (throw 1) catch e => e".to_owned()),
        ("xfiber", format!("missing + {endless}")),
        ("bfae", format!("(1 + (x => x)) + {endless}")),
        ("bfae", format!("1.get; {endless}")),
    ] {
        let translated = translate(from, "fiber", &source).unwrap();
        let error = run_within("fiber", &translated, &plkit::check::test_limits()).unwrap_err();
        assert!(error.kind().is_runtime(), "{translated}");
    }
}

#[test]
fn comparisons_and_remainders_are_exact_in_lazyrec() {
    for op in ["<", "<=", ">", ">=", "==", "!=", "%"] {
        for (a, b) in (-4..=4).flat_map(|a| [-3, -1, 1, 2].map(|b| (a, b))) {
            let source = format!("{a} {op} {b}");
            let expected = result("fiber", &source).replace("true", "1").replace("false", "0");
            assert_eq!(
                result("lazyrec", &translate("fiber", "lazyrec", &source).unwrap()),
                expected
            );
        }
    }
}

#[test]
fn the_output_of_an_encoding_has_no_administrative_redex() {
    fn redexes<X: plkit::syntax::Tree<fiber::Form<X>>>(tree: &fiber::Expr<X>) -> usize {
        let is_redex = |node: &fiber::Expr<X>| matches!(node.form(), fiber::Form::App(callee, _) if matches!(callee.form(), fiber::Form::Fun(_)));
        tree.walk().filter(|(node, _)| is_redex(node)).count()
    }
    for source in generator("xfiber").programs(3).take(500) {
        let program = plkit::xfiber::parse(&source).unwrap();
        // A handler that is a function of several parameters is called as it stands, and fails.
        let handlers = source.matches("catch (").count();
        assert!(redexes(&xfiber_to_fiber(&program)) <= redexes(&program) + handlers, "{source}");
    }
}

#[test]
fn a_form_that_cannot_be_translated_is_named_at_its_place() {
    for (from, to, source, form, text) in [
        ("bfae", "fvae", "1 + Box(2).get", "boxes", "Box(2).get"),
        ("fiber", "fvae", "1 + 4 / 2", "division", "4 / 2"),
        ("fiber", "bfae", "1 + if (true) 2 else 3", "`if`", "if (true) 2 else 3"),
        ("xfiber", "fvae", "1 + throw 2", "`throw`", "throw 2"),
        (
            "xfiber",
            "lazyrec",
            "f => f(1).isInstanceOf[Int]",
            "`isInstanceOf`",
            "f(1).isInstanceOf[Int]",
        ),
        ("lazyrec", "fiber", "plus 1 ({a = 2} a)", "records", "{a = 2}"),
        ("lazyrec", "fvae", "plus 1 (div 4 2)", "`div`", "div"),
    ] {
        let error = translate(from, to, source).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Syntax);
        assert_eq!(error.detail(), format!("the target language cannot express {form}"));
        assert_eq!(&source[error.span().within(source)], text);
    }
}

#[test]
fn a_translation_is_for_static_scoping_and_known_languages() {
    let refusal = |registry: Registry, from, to| {
        registry.translate(from, to, "1", &Limits::default()).unwrap_err().to_string()
    };
    let builtin = Registry::builtin;
    assert_eq!(
        refusal(builtin(), "fvae:dynamic", "fiber"),
        "the translations are not for dynamic scoping"
    );
    assert!(refusal(builtin(), "fvae", "cobol").starts_with("unknown language"));
    let registry = builtin().with(plkit::Registration::new("mine", |_| Fvae::new()));
    assert_eq!(refusal(registry, "mine", "fiber"), "there is no translation from mine to FIBER");
}

/// A language, and a program of it that has a `piece` so many times between a start and an end.
const GROWING: [(&str, [&str; 4]); 9] = [
    ("fvae", ["val x = 0; ", "val x = x + 1; ", "x", ""]),
    ("fvae", ["val f = x => x; ", "f(1 + ", "0", ")"]),
    ("bfae", ["val b = Box(0); ", "b.set(1); ", "b.get", ""]),
    ("bfae", ["val b = Box(0); ", "b.get + (", "b.set(1)", ")"]),
    ("fiber", ["(", "1 :: ", "Nil).head", ""]),
    ("xfiber", ["val f = x => x; ", "(if (f(true)) 1 else 2) + ", "0", ""]),
    ("xfiber", ["", "1 + (try ", "throw 0", " catch e => e)"]),
    ("xfiber", ["val f = x => x; (", "f(1), ", "0)._1", ""]),
    ("lazyrec", ["(u -> ", "plus 1 (", "0", ")"]),
];

fn grown([start, piece, middle, closer]: [&str; 4], count: usize) -> String {
    let end = if start.starts_with("(u") { ") (0 0)" } else { "" };
    format!("{start}{}{middle}{}{end}", piece.repeat(count), closer.repeat(count))
}

#[test]
fn the_text_is_linear_in_the_program_and_has_short_lines() {
    for (from, pieces) in GROWING {
        for to in ["fiber", "lazyrec"] {
            let [small, large] =
                [200, 2_000].map(|count| translate(from, to, &grown(pieces, count)).unwrap());
            assert!(large.len() < 12 * small.len(), "{pieces:?} to {to}");
            assert!(large.lines().all(|line| line.len() <= 110), "{pieces:?} to {to}");
            assert_eq!(result(to, &small), result(from, &grown(pieces, 200)));
        }
    }
}

#[test]
fn a_deep_program_does_not_overflow_the_stack() {
    on_small_stack(|| {
        for (from, pieces) in GROWING {
            let to = if from == "lazyrec" { "fvae" } else { "lazyrec" };
            assert!(translate(from, to, &grown(pieces, 20_000)).unwrap().len() > 20_000);
        }
    });
}

#[test]
fn a_program_in_lines_parses_back() {
    fn check<L: Generate>() {
        let result = crate::support::seeded(200).run(&programs::<L>(), |program| {
            let parse = |text: &str| L::parse(text, &Limits::default()).unwrap().outline();
            for width in [0, 20, 60] {
                assert_eq!(parse(&program.tree.pretty(width)), parse(&program.source));
            }
            assert_eq!(program.tree.pretty(usize::MAX), program.source);
            Ok(())
        });
        result.unwrap();
    }
    check::<Fvae>();
    check::<Bfae>();
    check::<Fiber>();
    check::<XFiber>();
    check::<LazyRec>();
}
