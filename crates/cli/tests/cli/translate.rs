//! `translate`, and what `compare` and `distinguish` do with translations.

use std::fs;

use serde_json::json;

use crate::support::{plkit, plkit_with_input};

#[test]
fn a_translation_is_a_program_of_the_target() {
    let translated = plkit(&["translate", "--to", "X-Fiber", "specs/examples/counter.bfae"]).ok();
    let value = plkit_with_input(&["run", "--lang", "xfiber", "-"], translated).ok();
    assert_eq!(value, plkit(&["run", "specs/examples/counter.bfae"]).ok());
}

#[test]
fn the_json_of_a_translation_is_an_outcome() {
    let translate =
        |source| plkit(&["translate", "--json", "--lang", "fiber", "--to", "fvae", "-e", source]);
    assert_eq!(translate("3 - 1").json(), json!({"value": "3 + -1"}));
    let refused = translate("1 +\n(2, 3)");
    let error = refused.json();
    assert_eq!(
        (refused.status, &error["error"], &error["line"]),
        (3, &json!("syntax error"), &json!(2))
    );
}

#[test]
fn a_translation_goes_to_a_file_but_never_replaces_the_program() {
    let folder = tempfile::tempdir().unwrap();
    let [program, output] =
        ["a.fvae", "a.lazyrec"].map(|name| folder.path().join(name).to_str().unwrap().to_owned());
    fs::write(&program, "1 + 2").unwrap();
    plkit(&["translate", &program, "--to", "lazyrec", "--output", &output]).ok();
    assert_eq!(fs::read_to_string(&output).unwrap(), "plus 1 2\n");
    plkit(&["translate", &program, "--to", "lazyrec", "--output", &program])
        .fails(2, "would replace");
    plkit(&["translate", &program, "--to", "scala"]).fails(2, "unknown language");
    plkit(&["translate", &program, "--to", "fiber", "--scoping", "dynamic"])
        .fails(2, "dynamic scoping");
    plkit(&["translate", &program, "--to", "fiber", "--max-source", "0"])
        .fails(4, "limit exceeded");
}

#[test]
fn only_a_row_that_ran_a_translation_has_one() {
    let rows = plkit(&["compare", "--translate", "--json", "-e", "(x => 7)(0(0))"]).json();
    assert_eq!((&rows[0]["error"], rows[0].get("translation")), (&json!("not a function"), None));
    assert_eq!(
        (&rows[8]["value"], &rows[8]["translation"]),
        (&json!("7"), &json!("(x -> 7) (0 0)"))
    );
    assert_eq!(rows[8]["work"], json!({"calls": 1, "operations": 0}));
    assert_eq!(rows[8]["parts"]["this"], "never needs the argument `0(0)` at 1:10");
}

#[test]
fn a_row_tells_how_its_language_writes_a_construct() {
    let rows = plkit(&["compare", "--json", "--variants", "fvae,lazyrec", "-e", "4 / 2"]).json();
    assert_eq!(rows[0].get("writes_differently"), None);
    assert_eq!(
        rows[1]["writes_differently"],
        json!({"construct": "division", "example": "div a b"})
    );
}

#[test]
fn two_columns_need_two_variants_that_can_run_the_program() {
    plkit(&["compare", "--format", "html", "-e", "1"]).fails(2, "two variants");
    plkit(&["compare", "--format", "latex", "--variants", "fvae,bfae", "-e", "Box(1)"])
        .fails(3, "boxes");
    let page =
        plkit(&["compare", "--format", "html", "--variants", "fvae,lazyrec", "-e", "1 + 2"]).ok();
    assert!(page.contains("<table id=\"columns\">") && page.contains("plus 1 2"));
}

#[test]
fn the_extension_of_the_output_chooses_two_columns() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("runs.html").to_str().unwrap().to_owned();
    plkit(&["compare", "--variants", "fvae,bfae", "-e", "1", "--output", &file]).ok();
    assert!(fs::read_to_string(&file).unwrap().starts_with("<!DOCTYPE html>"));
    plkit(&["compare", "-e", "1", "--output", &file]).ok();
    assert!(fs::read_to_string(&file).unwrap().starts_with("Variants"));
}

#[test]
fn distinguish_gives_the_respelled_program_too() {
    let ran = plkit(&["distinguish", "lazyrec", "fiber", "--json", "--count", "300"]);
    let found = &ran.json()["disagreement"];
    let translation = found["left"]["translation"].as_str().unwrap();
    assert_eq!(ran.status, 1);
    assert_eq!(
        plkit(&["run", "--json", "--lang", "lazyrec", "-e", translation]).json()["value"],
        found["left"]["value"]
    );
    assert_eq!(found["right"].get("translation"), None);
}
