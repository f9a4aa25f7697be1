//! Languages and their strategies by name.

use plkit::fvae::Fvae;
use plkit::{Limits, Registration, Registry, Strategy};

#[test]
fn a_number_stays_in_the_name_even_after_the_default_word() {
    let start = Strategy::new("start", &["from"]).with_number();
    let registry =
        Registry::default().with(Registration::new("n", |_| Fvae::new()).with_strategy(start));
    let names =
        ["n:from", "n:from=7"].map(|name| registry.variant(name).unwrap().name().to_owned());
    assert_eq!(names, ["n", "n:from=7"]);
}

#[test]
fn a_name_is_read_in_any_case_and_order_and_written_in_one() {
    for (name, canonical) in [
        ("X-Fiber: VM", "xfiber:vm"),
        ("bfae:in-place:dynamic", "bfae:dynamic:in-place"),
        ("fvae:dynamic:static:persistent", "fvae"),
        ("lazyrec:force:static:rules", "lazyrec:rules:force"),
    ] {
        assert_eq!(Registry::builtin().variant(name).unwrap().name(), canonical);
    }
}

#[test]
fn a_wrong_name_is_told_what_there_is() {
    for (name, words) in [
        ("cobol", "choose from fvae, bfae"),
        ("fvae:in-place", "fvae has no store to choose: `in-place` is for bfae"),
        ("fiber:dynamic:vm", "the vm needs static scoping"),
        ("bfae:quick", "choose from static, dynamic, persistent, in-place"),
        ("fvae:dynamic=3", "unknown strategy"),
    ] {
        let message = Registry::builtin().variant(name).unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
}

#[test]
fn one_registration_gives_names_extensions_and_variants() {
    let mine = Registration::new("mine", |chosen| {
        Fvae::new().with_binding("n", i64::from(chosen.has("one")))
    });
    let registry = Registry::default()
        .with(mine.with_alias("my").with_strategy(Strategy::new("n", &["zero", "one"])));
    assert_eq!(registry.language_of_path("a.MY").map(Registration::name), Some("mine"));
    assert_eq!(registry.variant_names(), ["mine", "mine:one"]);
    let outcomes = registry
        .all_variants()
        .into_iter()
        .map(|variant| variant.run("n", &Limits::default()).unwrap());
    assert_eq!(Vec::from_iter(outcomes), ["0", "1"]);
}
