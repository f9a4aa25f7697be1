//! Definitions that are kept between inputs.

use plkit::check::test_limits;
use plkit::explain::Options;
use plkit::{Diagnostic, ErrorKind, Limits, Registration, Registry, Session, Source};

fn session(variant: &str, inputs: &[&str]) -> Session {
    let mut session = Session::of(&Registry::builtin(), variant).unwrap();
    for input in inputs {
        session.enter(input, &Limits::default()).unwrap();
    }
    session
}

fn ending(result: Result<Vec<String>, Diagnostic>) -> Result<String, ErrorKind> {
    result.map(|mut lines| lines.pop().unwrap()).map_err(|error| error.kind())
}

fn answer(session: &mut Session, input: &str) -> String {
    let result = ending(session.enter(input, &Limits::default()));
    result.unwrap_or_else(|kind| format!("error: {kind}"))
}

#[test]
fn a_loaded_program_ends_as_a_run_does() {
    let registry = Registry::builtin();
    let rules = registry.variant_names().into_iter().filter(|name| name.contains("rules"));
    for name in rules {
        let (variant, language) =
            (registry.variant(&name).unwrap(), registry.language(&name).unwrap());
        for source in language.generator().unwrap().programs(3).take(300) {
            let loaded = session(&name, &[]).load(&source, &test_limits());
            let loaded = loaded.map(|mut lines| lines.pop().unwrap());
            assert_eq!(loaded, variant.run(&source, &test_limits()), "{name}: {source}");
        }
    }
}

#[test]
fn a_loaded_program_may_come_back_to_its_definitions() {
    let mut session = session("xfiber", &[]);
    let program = "val k = vcc c; c; if (k.isInstanceOf[Int]) k + 1 else k(5)";
    assert_eq!(session.load(program, &Limits::default()).unwrap(), ["k = 5", "6"]);
    let search = include_str!("../../specs/examples/backtrack.xfiber");
    assert_eq!(ending(session.load(search, &Limits::default())).unwrap(), "(3, 4, 5)");
    assert_eq!(answer(&mut session, "a + b + c + k"), "17");
}

#[test]
fn the_definitions_of_a_program_outlive_an_error_in_its_rest() {
    let mut boxes = session("bfae", &[]);
    assert!(boxes.load("val b = Box(1); b.set(2) + missing", &Limits::default()).is_err());
    assert_eq!(answer(&mut boxes, "b.get"), "1");
    assert!(boxes.load("val early = 1; val late = missing; 0", &Limits::default()).is_err());
    assert_eq!(boxes.names(), ["b".into()]);

    let mut fields = session("lazyrec", &[]);
    assert!(fields.load("{a = 1} {b = plus a 1} div b 0", &Limits::default()).is_err());
    assert_eq!(answer(&mut fields, "b"), "2");
}

#[test]
fn every_view_of_an_expression_agrees_with_the_session() {
    for (variant, inputs, expression, expected) in [
        ("fiber", &["def f(n) = 1", "def f(n) = 2"][..], "f(0)", "2"),
        ("fiber", &["def f() = g()", "def g() = 1"], "f()", "error: free identifier"),
        ("fiber:dynamic", &["def f() = g()", "def g() = 1"], "f()", "1"),
        ("fiber", &["def f() = g()"], "def g() = 1; f() // no", "error: free identifier"),
        ("fiber", &["val x = 1", "val (x, y) = (x + 1, x)", "val y = 7"], "(x, y)", "(2, 7)"),
        ("bfae:in-place", &["val b = Box(1)", "val c = b", "c.set(2)"], "b.get", "2"),
        ("bfae", &["val b = Box(1); b.set(5); val n = b.get;"], "n + b.get", "10"),
        ("lazyrec", &["a = 1", "b = a", "{a = 2}"], "x -> plus a b", "x -> 3"),
        ("lazyrec:force", &["a = 1"], "{b = a}", "{b = 1}"),
    ] {
        let (mut session, limits) = (session(variant, inputs), Limits::default());
        let shown = |outcome: &plkit::Outcome| {
            outcome.clone().unwrap_or_else(|error| format!("error: {}", error.kind()))
        };
        let rows = session.compare(expression, &limits).0.rows;
        let (prepared, source) = session.prepare(expression);
        let views = [
            shown(&rows.iter().find(|row| row.variant == variant).unwrap().outcome),
            shown(&session.trace(expression, &Options::default()).unwrap().record.outcome),
            shown(&prepared.run(source.text(), &limits)),
            shown(&session.variant().run(&session.program(expression), &limits)),
            answer(&mut session, expression),
        ];
        assert_eq!(views, [expected; 5], "{inputs:?}");
    }
}

#[test]
fn a_comparison_follows_what_the_session_has_really_done() {
    let outcome = |session: &mut Session, expression, variant| {
        let rows = session.compare(expression, &Limits::default()).0.rows;
        rows.into_iter().find(|row| row.variant == variant).unwrap().outcome.ok()
    };
    let mut jumped = session("xfiber", &["val k = vcc c; c", "k(5)"]);
    assert_eq!(outcome(&mut jumped, "k", "xfiber:dynamic").unwrap(), "5");

    let mut switched =
        session("fvae", &["val n = 1", "val f = x => n", "val n = 2", "val r = f(0)"]);
    assert_eq!(outcome(&mut switched, "r", "fvae:dynamic").unwrap(), "2");
    switched.switch_to("fvae:dynamic", &Limits::default()).unwrap();
    assert_eq!(outcome(&mut switched, "r", "fvae:dynamic").unwrap(), "1");

    let search = include_str!("../../specs/examples/backtrack.xfiber");
    jumped.load(search, &Limits::default()).unwrap();
    assert_eq!(outcome(&mut jumped, "a", "xfiber").unwrap(), "3");
    assert_eq!(outcome(&mut jumped, "a", "xfiber:dynamic"), None);

    // A language that cannot follow does not answer from an older definition.
    let mut hidden = session("fiber", &["val a = 1", "val a = 4 / 2", "val b = Nil", "val b = 3"]);
    assert_eq!(outcome(&mut hidden, "a", "fvae"), None);
    assert_eq!(outcome(&mut hidden, "b", "fvae").unwrap(), "3");
}

#[test]
fn a_derivation_has_the_definitions_that_it_needs_as_its_source() {
    let mut session = session("fvae", &["val unused = 0", "val twice = n => n * 2"]);
    let derivation = session.derive("twice(4)", &Options::default()).unwrap();
    let (source, body) = (derivation.record.source.text(), derivation.root.premises[2].span);
    assert_eq!(
        (source, &source[body.within(source)]),
        ("val twice = n => n * 2\ntwice(4)", "n * 2")
    );
}

#[test]
fn an_error_is_located_in_its_own_file_or_among_what_was_typed() {
    let (mut session, limits) = (session("fiber", &["val one = 1"]), Limits::default());
    session
        .load_source(&Source::new("half.fiber", "// Halves.\ndef half(n) = n / 2;"), &limits)
        .unwrap();
    for (input, place) in [("half(Nil)", "half.fiber:2:15"), ("one + two", "<repl>:3:7")] {
        let error = session.enter(input, &limits).unwrap_err();
        let (located, source) = session.locate(&error);
        assert_eq!(format!("{}:{}", source.name(), located.span().position(source.text())), place);
        let [here, there] = [(&located, source.text()), (&error, session.transcript())];
        assert_eq!(here.1[here.0.span().within(here.1)], there.1[there.0.span().within(there.1)]);
    }
    assert!(session.transcript().starts_with("val one = 1\n"));
}

#[test]
fn only_whole_definitions_are_definitions() {
    let mut session = session("xfiber", &[]);
    for input in ["1 + val x = 2", "y => val x = 2", "vcc k", "val x =", "1 +"] {
        assert!(session.is_unfinished(input), "{input}");
        assert_eq!(answer(&mut session, input), "error: syntax error");
    }
    let repeated = session.enter("def f(x, x) = 1", &Limits::default()).unwrap_err();
    assert!(repeated.to_string().contains("repeated") && repeated.others().is_empty());
    assert_eq!(answer(&mut session, "val x = 1; x"), "1");
    assert_eq!(session.names(), []);
}

#[test]
fn lines_belong_together_only_if_they_cannot_be_meant_apart() {
    for (variant, text, is_one) in [
        ("fiber", "val x = 1;\nval y = 2;\nx + y", true),
        ("fiber", "def even(n) = odd(n);\ndef odd(n) = even(n)", true),
        ("fiber", "def f(n) = n\n  + 1", true),
        ("fiber", "val x = 1\n+ 2", true),
        ("fiber", "  val x = 1\n  (x, 2)", false),
        ("fiber", "val x = 1\nval y = 2\nx + y", false),
        ("fiber", "val f = x => x\n(1 + 2)", false),
        ("lazyrec", "{sq = n -> mult n n}\nsq 4", true),
        ("lazyrec", "sq = n -> mult n n\nsq 4", false),
    ] {
        assert_eq!(session(variant, &[]).is_one_input(text), is_one, "{text}");
    }
}

#[test]
fn what_stays_behind_is_named() {
    let mut session = session("bfae", &["val b = Box(1)", "val n = 2", "b.set(3)", "Box(4)"]);
    assert_eq!(session.switch_to("fiber:dynamic", &Limits::default()).unwrap(), ["b".into()]);
    assert_eq!(session.describe(), ["n = 2"]);
    assert_eq!(session.switch_to("fvae", &Limits::default()).unwrap(), ["b".into()]);
    assert_eq!(session.switch_to("bfae", &Limits::default()).unwrap(), []);
    assert_eq!(session.describe(), ["b = <box> at a₁", "n = 2", "a₁ ↦ 3"]);

    session.reset();
    assert_eq!(session.switch_to("fiber", &Limits::default()).unwrap(), []);
    assert_eq!(answer(&mut session, "n"), "error: free identifier");
}

#[test]
fn what_uses_a_definition_that_stays_behind_stays_behind_too() {
    let mut session = session("fiber", &["val x = 1", "val x = true", "val y = x", "val z = 2"]);
    assert_eq!(session.switch_to("fvae", &Limits::default()).unwrap(), ["x".into(), "y".into()]);
    assert_eq!(session.describe(), ["x = 1", "z = 2"]);
}

#[test]
fn only_the_definitions_of_a_loaded_program_have_to_come_along() {
    for (first, second, program) in [
        ("fiber", "fvae", "val a = 2; (a - 1, a)"),
        ("xfiber", "fvae", "val a = 2; { throw a }"),
        ("lazyrec", "lazyrec:force", "{a = 2} div a 0"),
    ] {
        let mut session = session(first, &[]);
        let _ = session.load(program, &Limits::default());
        assert_eq!(session.switch_to(second, &Limits::default()).unwrap(), [], "{program}");
        let listing = session.compare("a", &Limits::default()).1;
        assert!(matches!(listing.text(), "val a = 2;\na" | "{a = 2}\na"), "{}", listing.text());
    }
}

#[test]
fn a_cancelled_change_of_language_can_be_tried_again() {
    let (mut session, cancel) =
        (session("fvae", &["val a = 1", "val b = 2"]), plkit::Cancel::new());
    cancel.cancel();
    assert!(session.switch_to("fiber", &Limits::default().with_cancel(cancel)).is_err());
    assert_eq!(session.variant().name(), "fvae");
    assert_eq!(session.switch_to("fiber", &Limits::default()).unwrap(), ["a".into()]);
    assert_eq!(session.describe(), ["b = 2"]);
}

#[test]
fn the_number_of_forced_records_is_kept() {
    let mut session = session("lazyrec:force=1", &[]);
    assert_eq!(session.variant().name(), "lazyrec:force=1");
    assert_eq!(answer(&mut session, "{a = {b = 1}}"), "{a = …}");
}

#[test]
fn any_registered_language_has_a_session() {
    let answering = |_: &plkit::Chosen| plkit::fvae::Fvae::new().with_binding("answer", 42);
    let registry = Registry::default()
        .with(Registration::new("plain", answering))
        .with(Registration::interactive("kept", answering));
    let mut session = Session::of(&registry, "kept").unwrap();
    assert_eq!(answer(&mut session, "val n = answer + 1"), "n = 43");
    assert_eq!(session.switch_to("plain", &Limits::default()).unwrap(), ["n".into()]);
    assert!(session.is_unfinished("answer +"));
    assert_eq!(answer(&mut session, "answer + 2"), "44");
    let error = session.enter("1 + n", &Limits::default()).unwrap_err();
    assert_eq!(error.span().position(session.transcript()).to_string(), "3:5");
}

#[test]
fn a_lazy_definition_is_computed_at_most_once() {
    let definitions = [
        "count = n -> cond n (count (minus n 1)) 7",
        "slow = count 1000",
        "r = cond (count 1000) {v = count 1000} {}",
    ];
    let few_steps = Limits::default().with_steps(100);
    let mut session = session("lazyrec", &definitions);
    for input in ["slow", "r v"] {
        assert_eq!(ending(session.enter(input, &few_steps)), Err(ErrorKind::LimitExceeded));
        assert_eq!(answer(&mut session, input), "7");
        assert_eq!(ending(session.enter(input, &few_steps)).unwrap(), "7");
    }
}

#[test]
fn a_lazy_definition_that_failed_or_was_stuck_fails_again_in_the_same_way() {
    let mut session = session("lazyrec", &["bad = div 1 0", "r = {v = div 1 0}"]);
    assert_eq!(answer(&mut session, "cond r 1 2"), "1");
    for input in ["bad", "r v"] {
        assert_eq!(answer(&mut session, input), "error: division by zero");
        assert_eq!(answer(&mut session, &format!("x -> {input}")), "x -> div 1 0");
        assert_eq!(answer(&mut session, input), "error: division by zero");
    }
}

#[test]
fn a_lazy_session_leaks_nothing() {
    let before = plkit::values::live_bytes();
    let mut session = session("lazyrec", &["ones = {val = 1, nxt = ones}"]);
    assert_eq!(answer(&mut session, "ones nxt nxt val"), "1");
    drop(session);
    assert_eq!(plkit::values::live_bytes(), before);
}

#[test]
fn a_lazy_function_prints_the_same_once_it_has_been_computed() {
    for alias in ["g = fix", "g = {h = fix} h", "g = (x -> cond x x 0) fix"] {
        let mut session = session("lazyrec", &["fix = f -> f (fix f)", alias, "other = g"]);
        for input in ["g", "g", "other", "other"] {
            let printed = ending(session.enter(input, &test_limits()));
            assert_eq!(printed.unwrap(), "f -> f (fix f)", "{alias}: {input}");
        }
    }
}

#[test]
fn a_lazy_record_shows_the_arguments_that_earlier_inputs_have_computed() {
    let mut session = session("lazyrec", &["r = (n -> {v = n}) (plus 1 2)"]);
    let answers = ["r", "r v", "r"].map(|input| answer(&mut session, input));
    assert_eq!(answers, ["{v = plus 1 2}", "3", "{v = 3}"]);
}
