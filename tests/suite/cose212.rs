//! RFAE, MFAE, LFAE, KFAE and TRFAE.

use plkit::check::test_limits;
use plkit::explain::{Derivation, Options, Trace};
use plkit::semantics::View;
use plkit::{ErrorKind, Limits, Source};
use plkit_cose212::registry;

use crate::support::on_small_stack;

fn result(variant: &str, source: &str) -> String {
    let outcome =
        registry().variant(variant).unwrap().run(source, &Limits::default().with_steps(1 << 20));
    outcome.unwrap_or_else(|error| format!("error: {}", error.kind()))
}

#[test]
fn variables_are_mutable_and_a_reference_shares_one() {
    for (source, by_value, by_reference) in [
        ("var n = 1; n += 2; n *= n; n", "9", "9"),
        ("var val = 1; val = val + 1", "2", "2"),
        ("var n = 1; var set = p => p = 5; set(n); n", "1", "5"),
        ("var n = 1; var set = p => p = 5; set(n + 0); n", "1", "1"),
        ("var n = 1; var m = n; m = 5; n", "1", "1"),
        ("n = 1", "error: free identifier", "error: free identifier"),
        ("val n = 1; n", "error: syntax error", "error: syntax error"),
    ] {
        assert_eq!(
            [result("mfae", source), result("mfae:by-reference", source)],
            [by_value, by_reference],
            "{source}"
        );
    }
}

#[test]
fn an_argument_is_evaluated_where_it_is_used_and_by_need_only_once() {
    for variant in ["lfae", "lfae:by-need"] {
        assert_eq!(result(variant, "val x = 1; x"), "<expr>");
        assert_eq!(result(variant, "(unused => 7)(missing)"), "7");
        assert_eq!(
            result(variant, &format!("val x = 1; {} x + 1", "val x = x; ".repeat(20_000))),
            "2"
        );
    }
    let doubling = format!("val x = 1; {} x + 0", "val x = x + x; ".repeat(40));
    assert_eq!(result("lfae:by-need", &doubling), "1099511627776");
    assert_eq!(result("lfae", &doubling), "error: limit exceeded");
}

#[test]
fn they_get_derivations() {
    let derive = |variant, source| {
        let (variant, source) = (registry().variant(variant).unwrap(), Source::new("test", source));
        Derivation::new(&variant, &source, &Options::default()).unwrap().to_string()
    };
    let mutable = derive("mfae", "var x = 1; x = 2");
    assert!(
        mutable.contains("[Assign] σ₁, M₁ ⊢ x = 2 ⇒ 2, M₂") && mutable.contains("σ₁ = [x ↦ a₁]"),
        "{mutable}"
    );
    assert!(derive("lfae", "val x = 1 + 2; x").starts_with("[App] ∅ ⊢ (λx.x)(1 + 2) ⇒ ⟪1 + 2, ∅⟫"));
}

#[test]
fn they_get_programs_that_print_and_parse_back() {
    let registry = registry();
    for name in ["rfae", "mfae", "lfae", "kfae", "trfae"] {
        let variant = registry.variant(name).unwrap();
        let generator = registry.language(name).unwrap().generator().unwrap();
        let mut values = 0;
        for source in generator.programs(0).take(300) {
            assert_eq!(variant.show(&source, View::Text, &test_limits()).as_ref(), Ok(&source));
            let core = variant.show_core(&source, View::Text, &test_limits()).unwrap();
            assert_eq!(result(name, &core), result(name, &source), "{name}: {source}");
            values += usize::from(variant.run(&source, &test_limits()).is_ok());
        }
        // A third of TRFAE's programs have had a type or an expression changed.
        assert!(values > if name == "trfae" { 150 } else { 180 }, "{name}: {values}");
    }
}

#[test]
fn rfae_and_kfae_agree_with_fiber_and_xfiber_on_integers() {
    let registry = registry();
    for (name, relative) in [("rfae", "fiber"), ("kfae", "xfiber")] {
        let generator = registry.language(name).unwrap().generator().unwrap();
        let mut integers = 0;
        for source in generator.programs(1).take(500) {
            let expected = result(relative, &source);
            if expected.parse::<plkit::Int>().is_ok() {
                assert_eq!(result(name, &source), expected, "{source}");
                integers += 1;
            }
        }
        assert!(integers > 150, "{name}: {integers}");
    }
}

#[test]
fn they_can_be_told_apart_and_compared() {
    let registry = registry();
    let difference = |names: [&str; 2]| {
        let [left, right] = names.map(|name| registry.variant(name).unwrap());
        registry
            .distinguish(&left, &right, 1_000, 0)
            .unwrap()
            .disagreement
            .map(|found| found.source)
    };
    assert!(difference(["mfae", "mfae:by-reference"]).is_some_and(|source| source.len() < 40));
    assert!(difference(["fvae", "lfae"]).is_some());
    assert!(difference(["mfae", "lfae"]).is_some());
    assert_eq!(difference(["lfae", "lfae:by-need"]), None);

    let source = "var x = 1; (y => y = 2)(x); x";
    let variants = registry.variants_for(source, None, &Limits::default());
    let comparison = plkit::compare(&variants, source, &Limits::default());
    let row = |name| comparison.rows.iter().find(|row| row.variant == name).unwrap();
    assert_eq!(row("mfae:by-reference").outcome.as_deref(), Ok("2"));
    assert_eq!(row("fvae").lacks, Some("mutable variables"));
}

#[test]
fn they_inherit_hints_and_are_pointed_to() {
    let error = |variant, source| {
        registry().variant(variant).unwrap().run(source, &Limits::default()).unwrap_err()
    };
    assert!(error("mfae", "f(1, 2)").hint().unwrap().contains("one argument"));
    assert!(error("mfae", "var x = 1 var y = 2; x").hint().unwrap().contains("with `;`"));
    let unread = error("fvae", "var x = 1; x += 1");
    assert!(
        unread.kind() == ErrorKind::Syntax
            && unread.hint().unwrap().ends_with("MFAE can read this program")
    );
}

#[test]
fn they_get_a_session() {
    let mut session = plkit::Session::of(&registry(), "mfae").unwrap();
    let mut enter = |input| session.enter(input, &Limits::default()).ok();
    assert_eq!(enter("var x = 1").unwrap(), ["x = 1"]);
    assert_eq!(enter("x += 41").unwrap(), ["42"]);
    assert_eq!(enter("x = 0; missing"), None);
    assert_eq!(session.describe(), ["x = 42 at a₁", "a₁ ↦ 42"]);

    session.switch_to("lfae", &Limits::default()).unwrap();
    assert_eq!(session.enter("val y = missing", &Limits::default()).unwrap(), ["y = <expr>"]);
    assert_eq!(session.enter("(z => 7)(y)", &Limits::default()).unwrap(), ["7"]);
}

#[test]
fn a_machine_that_comes_back_to_a_state_is_known_never_to_end() {
    let kfae = registry().variant("kfae").unwrap();
    let source = Source::new("test", "val k = vcc k; k; k(k)");
    let trace = Trace::new(&kfae, &source, &Options::default()).unwrap();
    assert!(trace.record.outcome.unwrap_err().to_string().contains("never ends"));
    assert_eq!(result("kfae", "(x => 1 + x(x))(x => 1 + x(x))"), "error: limit exceeded");
}

#[test]
fn a_session_keeps_the_types_of_its_definitions() {
    let mut session = plkit::Session::of(&registry(), "trfae").unwrap();
    let mut enter = |input| session.enter(input, &Limits::default()).map_err(|error| error.kind());
    assert_eq!(enter("val x = 1").unwrap(), ["x = 1: Number"]);
    enter("def f(n: Number): Boolean = n < x").unwrap();
    assert_eq!(enter("val x = true").unwrap(), ["x = true: Boolean"]);
    assert_eq!(enter("f(x)"), Err(ErrorKind::Type));
    // An input that fails when it runs leaves its types behind no more than its values.
    assert_eq!(enter("val x = 1 / 0"), Err(ErrorKind::InvalidOperation));
    assert_eq!(enter("x && f(0)").unwrap(), ["true: Boolean"]);

    let derivation = session.derive_types("f(2)", &Options::default()).unwrap().to_string();
    assert!(derivation.ends_with("Γ₁ = [f : num → bool, x : bool]"), "{derivation}");
}

#[test]
fn an_outline_shows_annotations_and_the_shrinker_simplifies_them() {
    let registry = registry();
    let trfae = registry.variant("trfae").unwrap();
    let outline = trfae.show("(f: Number => Boolean) => f", View::Outline, &Limits::default());
    assert_eq!(outline.unwrap().trim_end(), "Fun f : Number => Boolean\n  Id f");

    let generator = registry.language("trfae").unwrap().generator().unwrap();
    let large = "(f: (Number => Boolean) => Number => Number) => 1 + 2";
    let takes_boolean = |source: &str| result("trfae", source).starts_with("<function>: (");
    let small = generator.shrink(large, takes_boolean);
    assert!(small.ends_with(": Number => Number) => 0"), "{small}");
}

#[test]
fn a_typed_result_agrees_with_the_same_untyped_one() {
    let registry = registry();
    let variants = ["rfae", "trfae"].map(|name| registry.variant(name).unwrap());
    let rows = |source| plkit::compare(&variants, source, &Limits::default()).rows;
    assert!(rows("1 < 2").iter().all(|row| row.group == 0));
    assert_eq!(rows("((x: Number) => x)(1)")[1].outcome.as_deref(), Ok("1: Number"));

    let found = registry.distinguish(&variants[0], &variants[1], 1_000, 0).unwrap().disagreement;
    assert_eq!(found.unwrap().right.kind_name(), Some("type error"));
}

#[test]
fn no_hint_recommends_a_function_without_a_type() {
    let trfae = registry().variant("trfae").unwrap();
    for source in ["x => x", "x -> x", "λx.x", "\\x.x", "(a, b) => a", "(x: Number) x", "(x) => x"]
    {
        let error = trfae.run(source, &Limits::default()).unwrap_err();
        let hint = error.hint().unwrap_or_default();
        assert!(!hint.contains("`x => ") && !hint.contains("`a => "), "{source}: {hint}");
    }
    let error = trfae.run("x => x", &Limits::default()).unwrap_err();
    assert!(error.hint().unwrap().contains("`(x: Number) => body`"));
}

#[test]
fn deep_programs_and_deep_types_need_no_large_stack() {
    on_small_stack(|| {
        let depth = 30_000;
        let chain = format!("0{}", " - 1".repeat(depth));
        assert_eq!(result("rfae", &chain), "-30000");
        assert_eq!(result("trfae", &chain), "-30000: Number");
        assert_eq!(result("kfae", &format!("{}1", "vcc k; 1 + ".repeat(depth))), "30001");

        let ty = format!("{}Number", "Number => ".repeat(depth));
        let source = format!("((f: {ty}) => 0)({}1)", "(x: Number) => ".repeat(depth));
        assert_eq!(result("trfae", &source), "0: Number");
    });
}

#[test]
fn a_hint_speaks_of_sugar_only_if_an_operand_of_that_is_wrong() {
    let error = |variant, source| {
        registry().variant(variant).unwrap().run(source, &Limits::default()).unwrap_err()
    };
    let speaks_of_sugar =
        |variant, source| error(variant, source).hint().is_some_and(|hint| hint.contains("sugar"));
    for (variant, source, is_expected) in [
        ("rfae", "1 - true", true),
        ("rfae", "val n = 1; !n", true),
        ("trfae", "true && 7", true),
        ("trfae", "1 <= true", true),
        ("rfae", "10 / (2 - 2)", false),
        ("rfae", "if (3 - 1) 1 else 2", false),
        ("trfae", "1 - missing", false),
        ("trfae", "((x: Number) => x)(1 <= 2)", false),
    ] {
        assert_eq!(speaks_of_sugar(variant, source), is_expected, "{source}");
    }
    for source in ["true && 7", "true || 7"] {
        let error = error("trfae", source);
        assert!(error.to_string().ends_with("needs `Boolean`, but got `Number`"), "{error}");
        assert_eq!(error.span(), plkit::Span::new(8, 9));
    }
}

#[test]
fn habits_from_a_neighbouring_language_get_hints() {
    for (variant, source, words) in [
        ("mfae", "val x = 1; x", "`var x = 1; body`"),
        ("trfae", "val x: Number = 1; x", "no annotation"),
        ("trfae", "(f: Number -> Number) => f", "the arrow of a type is `=>`"),
    ] {
        let outcome = registry().variant(variant).unwrap().run(source, &Limits::default());
        assert!(outcome.unwrap_err().hint().unwrap().contains(words), "{source}");
    }
}

#[test]
fn passing_by_reference_first_differs_where_the_changed_variable_is_read() {
    let variants = ["mfae", "mfae:by-reference"].map(|name| registry().variant(name).unwrap());
    let source = "var x = 1; (p => p = 0)(x); x";
    let comparison = plkit::compare(&variants, source, &Limits::default());
    let divergence = comparison.divergences()[0].to_string();
    assert!(divergence.ends_with("looks up `x` at 1:29 and finds 0"), "{divergence}");
}

#[test]
fn a_comparison_in_a_typed_session_has_every_definition() {
    let mut session = plkit::Session::of(&registry(), "trfae").unwrap();
    session.enter("val unused = 1", &Limits::default()).unwrap();
    let (_, listing) = session.compare("2", &Limits::default());
    assert!(listing.text().contains("val unused = 1"), "{}", listing.text());
}
