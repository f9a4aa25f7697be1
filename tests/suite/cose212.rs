//! RFAE, MFAE, LFAE, KFAE and TRFAE.

use plkit::check::test_limits;
use plkit::explain::{Derivation, Options};
use plkit::semantics::View;
use plkit::{ErrorKind, Limits, Source};

pub(crate) use plkit_cose212::registry;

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
    let (mfae, generator) =
        (registry.variant("mfae").unwrap(), registry.language("mfae").unwrap().generator());
    let mut values = 0;
    for source in generator.unwrap().programs(0).take(300) {
        assert_eq!(mfae.show(&source, View::Text, &test_limits()).as_ref(), Ok(&source));
        values += usize::from(mfae.run(&source, &test_limits()).is_ok());
    }
    assert!(values > 180, "{values}");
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
