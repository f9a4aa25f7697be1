use crate::support::{plkit, plkit_with_input};

#[test]
fn gen_writes_a_case_file_that_passes_and_that_its_seed_decides() {
    for lang in ["fvae:dynamic", "bfae", "fiber", "xfiber", "lazyrec"] {
        let generate = |seed| plkit(&["gen", "--lang", lang, "--count", "60", "--seed", seed]).ok();
        let cases = generate("5");
        assert_eq!(cases, generate("5"));
        assert_ne!(cases, generate("6").replace("seed-6", "seed-5"));
        assert_eq!(plkit_with_input(&["test", "-"], cases).ok(), "60 passed, 0 failed\n");
    }
}

#[test]
fn distinguish_finds_a_short_program_with_two_outcomes() {
    for (left, right) in [("fvae", "fvae:dynamic"), ("xfiber:dynamic", "fiber"), ("bfae", "fiber")]
    {
        let ran = plkit(&["distinguish", left, right, "--json"]);
        let source = ran.json()["disagreement"]["source"].as_str().unwrap().to_owned();
        let outcome = |lang| plkit(&["run", "--json", "--lang", lang, "-e", &source]).json();
        assert_eq!(ran.status, 1);
        if left == "fvae" {
            // Its six nodes are the fewest. `(x => y => x)(0)(0)` has a shorter text, but seven.
            assert_eq!(source, "(val x = 0; y => x)(0)");
        } else {
            assert!(source.len() <= 20, "{source}");
        }
        assert_ne!(outcome(left), outcome(right));
    }
}

#[test]
fn distinguish_says_when_it_finds_nothing() {
    let same =
        plkit(&["distinguish", "bfae", "bfae:in-place", "--count", "50", "--seed", "4", "--json"]);
    assert_eq!(
        same.json(),
        serde_json::json!({
            "programs": 50, "inconclusive": 0, "seed": 4, "disagreement": null,
            "agreement_up_to_size": 3, "is_smallest": false,
        })
    );
}

#[test]
fn gen_enumerates_every_program_up_to_a_size() {
    let cases = plkit(&["gen", "--lang", "fvae", "--enumerate", "--size", "2"]).ok();
    let source = |line| serde_json::from_str::<serde_json::Value>(line).unwrap()["source"].clone();
    let sources = Vec::from_iter(cases.lines().map(source));
    assert_eq!(sources, ["0", "1", "x", "x => 0", "x => 1", "x => x", "x => y"]);
    plkit(&["gen", "--lang", "fvae", "--enumerate"]).fails(2, "--size");
    plkit(&["gen", "--lang", "fvae", "--enumerate", "--size", "9", "--format", "scalatest"])
        .fails(2, "a smaller --size");
}

#[test]
fn a_case_keeps_the_number_of_records_that_were_forced() {
    let lang =
        |flag| plkit(&["gen", "--lang", "lazyrec", flag, "--count", "1"]).json()["lang"].clone();
    assert_eq!([lang("--force"), lang("--force=1")], ["lazyrec:force", "lazyrec:force=1"]);
}

#[test]
fn a_search_for_two_values_does_not_claim_that_the_variants_agree() {
    let said = plkit(&["distinguish", "bfae", "fiber", "--values", "--count", "200"]).ok();
    assert_eq!(said, "None of 200 programs gives two different values (seed 0).\n");
}
