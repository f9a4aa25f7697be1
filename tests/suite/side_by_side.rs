//! Comparing through translations, and two runs in two columns.

use plkit::check::Answer;
use plkit::explain::Options;
use plkit::syntax::Construct;
use plkit::{Comparison, Limits, Registry, Source, variant};

const SCOPING: &str = "val n = 1; val f = x => x + n; val n = 100; f(0)";

fn translated(names: &[&str], source: &str) -> Comparison {
    let variants = Vec::from_iter(names.iter().map(|name| variant(name).unwrap()));
    Registry::builtin().compare_translated(&variants, source, None, &Limits::default())
}

fn moments(names: &[&str], source: &str) -> Vec<String> {
    let comparison = translated(names, source);
    comparison
        .divergences()
        .iter()
        .flat_map(|found| &found.moments)
        .map(ToString::to_string)
        .collect()
}

fn page(names: [&str; 2], source: &str) -> String {
    let variants = names.map(|name| variant(name).unwrap());
    let source = Source::new("program", source);
    Registry::builtin()
        .side_by_side(&variants, &source, None, &Options::default())
        .unwrap()
        .to_html()
}

/// The text of each element of `page` that starts with `start` and ends with `end`.
fn texts(page: &str, start: &str, end: &str) -> Vec<String> {
    let text = |rest: &str| {
        let pieces = rest.split(end).next().unwrap().split('<');
        pieces.map(|piece| piece.split_once('>').map_or("", |(_, text)| text)).collect()
    };
    page.split(start).skip(1).map(text).collect()
}

fn marked(page: &str) -> Vec<String> {
    texts(page, "<td class=\"diverges\"", "</td>")
}

#[test]
fn an_argument_that_only_the_eager_run_evaluates_is_named() {
    let all = ["fvae", "bfae", "fiber", "xfiber"];
    // X-FIBER's machine is known to be in an argument only if the error is in the text of that.
    let big_step = &all[..3];
    for (languages, source, argument) in [
        (&all[..], "(x => 7)(0(0))", "`0(0)` at 1:10"),
        (&all, "(x -> 7) (0 0)", "`0 0` at 1:11"),
        (&all, "val a = 1 + 1; val b = missing; 7", "`missing` at 1:24"),
        (big_step, "val f = x => x(x); val loop = f(f); 7", "`f(f)` at 1:31"),
        (big_step, "val f = x => x + f; val a = 1 + 1; val b = f(a); 7", "`f(a)` at 1:44"),
    ] {
        let expected =
            ["evaluates", "never needs"].map(|verb| format!("{verb} the argument {argument}"));
        for eager in languages {
            assert_eq!(moments(&[eager, "lazyrec"], source), expected);
            assert_eq!(moments(&["lazyrec", eager], source), expected);
        }
    }
}

#[test]
fn an_unneeded_argument_that_did_no_harm_is_not_blamed() {
    for eager in ["fiber", "xfiber"] {
        assert_eq!(moments(&[eager, "lazyrec"], "val unused = 1 + 2; true + 1"), [""; 0]);
    }
}

#[test]
fn an_endless_list_is_explained() {
    let said = moments(&["fiber", "lazyrec"], "def from(n) = n :: from(n + 1); from(1).tail.head");
    assert_eq!(said[1], "puts off the argument `from(n + 1)` at 1:20, and does not always need it");
}

#[test]
fn errors_of_one_kind_in_different_texts_get_a_line_each() {
    let table = translated(&["fvae", "lazyrec"], "(x => y => y)(0(0))(1(1))").to_string();
    assert!(
        table.contains("got 0 (at 1:15)") && table.contains("got 1 (at 1:22 of the translation)"),
        "{table}"
    );
}

#[test]
fn the_work_shows_what_laziness_shares_and_skips() {
    let work = |source| {
        let rows = translated(&["fvae", "lazyrec"], source).rows;
        Vec::from_iter(rows.iter().map(|row| row.work.unwrap().to_string()))
    };
    let shared = "val square = n => n * n; (x => x + x)(square(3))";
    assert_eq!(work(shared), ["2 calls, 2 operations"; 2]);
    let skipped = "val square = n => n * n; (x => 7)(square(3))";
    assert_eq!(work(skipped), ["2 calls, 1 operation", "1 call, 0 operations"]);
}

#[test]
fn a_language_that_misreads_the_program_runs_its_translation() {
    let rows = translated(&["bfae", "fiber", "fvae"], "(b => 1)(Box(2))").rows;
    assert_eq!([&rows[0].translation, &rows[2].translation], [&None, &None]);
    assert_eq!(rows[1].outcome.as_deref(), Ok("1"));
    assert_eq!(
        rows[2].outcome.as_ref().unwrap_err().detail(),
        "the target language cannot express boxes"
    );
    let rows = translated(&["fvae", "lazyrec"], "plus(1)(2)").rows;
    assert_eq!(rows[0].group, rows[1].group);
}

#[test]
fn lacking_a_construct_differs_from_writing_it_differently() {
    for (lang, source, lacks, own) in [
        ("lazyrec", "4 / 2", "infix operators", Some((Construct::Division, "div a b"))),
        ("lazyrec", "4 < 2", "comparisons", None),
        ("fvae", "4 / 2", "division", None),
        ("fvae", "div 4 2", "division", None),
        ("fiber", "div 4 2", "application without brackets", Some((Construct::Division, "a / b"))),
        ("fvae", "x -> x", "functions written with `->`", Some((Construct::Functions, "x => a"))),
        (
            "lazyrec",
            "val x = 1; x",
            "`val` definitions",
            Some((Construct::Definitions, "{x = a} b")),
        ),
    ] {
        let row = &plkit::compare(&[variant(lang).unwrap()], source, &Limits::default()).rows[0];
        let spelling = row.own_spelling.map(|own| (own.construct, own.example));
        assert_eq!((row.lacks, spelling), (Some(lacks), own), "{source}");
    }
}

#[test]
fn distinguish_respells_for_variants_that_share_no_syntax() {
    let registry = Registry::builtin();
    let lazy = variant("lazyrec").unwrap();
    for eager in ["fvae", "bfae", "fiber", "xfiber"] {
        let report = registry.distinguish(&variant(eager).unwrap(), &lazy, 300, 0).unwrap();
        let found = report.disagreement.unwrap();
        assert!(report.is_smallest && matches!(found.left, Answer::Error(_)), "{found:?}");
        assert_eq!(
            Answer::from(lazy.run(found.translations[1].as_ref().unwrap(), &Limits::default())),
            found.right
        );
    }
    let values =
        |name| registry.distinguish_values(&variant(name).unwrap(), &lazy, 1_000, 0).unwrap();
    assert_eq!(values("fvae").disagreement, None);
    let found = values("fvae:dynamic").disagreement.unwrap();
    assert!(
        matches!((&found.left, &found.right), (Answer::Value(one), Answer::Value(other)) if one != other)
    );
}

#[test]
fn distinguish_cannot_look_without_a_respelling() {
    let builtin = Registry::builtin();
    let without_translations =
        builtin.languages().iter().cloned().fold(Registry::default(), Registry::with);
    let [eager, lazy] = ["fvae", "lazyrec"].map(|name| variant(name).unwrap());
    assert_eq!(without_translations.distinguish(&eager, &lazy, 10, 0), None);
}

#[test]
fn two_derivations_are_marked_at_the_first_judgment_that_differs() {
    let page = page(["fvae", "fvae:dynamic"], SCOPING);
    assert_eq!(marked(&page), ["▶ Add σ₄ ⊢ x + n ⇒ 1", "▶ Add σ₅ ⊢ x + n ⇒ 100"]);
    assert_eq!(texts(&page, "<tr class=\"shared\"", "</td>").len(), 5);
}

#[test]
fn a_failure_after_the_same_premises_is_the_divergence() {
    let page = page(["fvae", "fiber"], "1 + 7(8)");
    assert_eq!(marked(&page), ["▶ Int ∅ ⊢ 8 ⇒ 8"]);
}

#[test]
fn what_two_runs_share_is_folded_however_long_it_is() {
    let source = format!(
        "def sum(n) = if (n == 0) 0 else n + sum(n - 1); val n = 1; val s = sum(40); {SCOPING}"
    )
    .replacen("sum(40)", &["1"; 300].join(" + "), 1);
    for names in [["fiber", "fiber:dynamic"], ["xfiber", "xfiber:dynamic"]] {
        let page = page(names, &source);
        assert_eq!(marked(&page).len(), 2, "{names:?}");
        assert!(page.matches("<tr").count() < 40, "{names:?}");
    }
    for names in [["fvae", "fvae"], ["lazyrec", "lazyrec:rules"], ["fvae", "lazyrec"]] {
        assert_eq!(marked(&page(names, "(x => x + x)(2 * 3)")), [""; 0]);
    }
}

#[test]
fn runs_in_different_notations_are_marked_where_the_comparison_says() {
    let eager_and_lazy = page(["lazyrec", "fvae"], "(x => 7)(0(0))");
    assert_eq!(marked(&eager_and_lazy), ["▶ Beta 7", "▶ App ∅ ⊢ 0(0) ⇒ ? not a function"]);
    assert!(eager_and_lazy.contains("lazyrec never needs the argument `0(0)` at 1:10."));
    let marks = marked(&page(["fvae", "bfae:dynamic"], SCOPING));
    assert!(marks[0].ends_with("⊢ n ⇒ 1") && marks[1].ends_with("⊢ n ⇒ 100, ∅"), "{marks:?}");
}
