//! RFAE, MFAE, LFAE, KFAE and TRFAE in the command.

use crate::support::{PLKIT, plkit, plkit_with_input};

const VARIANTS: [&str; 7] =
    ["rfae", "mfae", "mfae:by-reference", "lfae", "lfae:by-need", "kfae", "trfae"];

fn compared_variants(arguments: &[&str]) -> Vec<String> {
    let rows = plkit(&[&["compare", "--json"], arguments].concat()).json();
    rows.as_array().unwrap().iter().map(|row| row["variant"].as_str().unwrap().into()).collect()
}

#[test]
fn each_has_cases_a_suite_a_check_and_an_adapter() {
    for lang in VARIANTS {
        for flags in [&[][..], &["--suite"]] {
            let cases = plkit(&[&["gen", "--lang", lang], flags].concat()).ok();
            assert!(plkit_with_input(&["test", "-"], cases).ok().ends_with(" 0 failed\n"));
        }
        let serve = [PLKIT, "serve", "--lang", lang, "--max-steps", "100000"];
        let check = ["check", "--lang", lang, "--count", "200", "--"];
        let report = plkit(&[&check[..], &serve].concat()).ok();
        assert!(report.starts_with("No disagreement in 200 programs"), "{report}");
        assert!(plkit(&["adapter", "scala", "--lang", lang]).ok().contains("Implementation.eval("));
    }
}

#[test]
fn a_type_error_has_the_status_1_and_its_own_kind() {
    let ran = plkit(&["run", "--json", "--lang", "trfae", "-e", "1 + true"]);
    assert_eq!(ran.status, 1);
    assert_eq!(ran.json()["error"], "type error");
    assert_eq!(ran.json()["column"], 5);
}

#[test]
fn a_typing_derivation_does_not_run_the_program_and_ends_at_a_type_error() {
    let derive = |source| plkit(&["derive", "--types", "--json", "--lang", "trfae", "-e", source]);
    let well_typed = derive("1 / 0");
    assert_eq!(well_typed.status, 0);
    assert_eq!(well_typed.json()["judgment"], "∅ ⊢ 1 / 0 : num");

    let ill_typed = derive("1 + missing");
    assert_eq!(ill_typed.status, 1);
    assert_eq!(ill_typed.json()["premises"][1]["error"], "type error");

    plkit(&["derive", "--types", "--lang", "rfae", "-e", "1"]).fails(2, "no typing rules");
}

#[test]
fn a_comparison_has_them_only_for_a_program_in_their_language() {
    assert_eq!(compared_variants(&["-e", "1 + 2"]).len(), 9);
    assert_eq!(compared_variants(&["-e", "vcc k; 1"]).len(), 9);
    assert_eq!(compared_variants(&["-e", "(x: Number) => x"])[9..], ["trfae"]);
    assert_eq!(compared_variants(&["specs/examples/early_exit.kfae"])[9..], ["kfae"]);
}

#[test]
#[cfg(target_os = "linux")]
fn check_points_to_the_typing_derivation_of_a_program_that_has_no_type() {
    let script =
        format!("'{PLKIT}' serve --lang trfae | sed -u 's/^error: type error$/0: Number/'");
    let serve = ["sh", "-c", &script];
    let check = ["check", "--json", "--lang", "trfae", "--count", "300", "--"];
    let report = plkit(&[&check[..], &serve].concat()).json();
    let command = report["disagreement"]["explain"].as_str().unwrap();
    assert!(command.starts_with("plkit derive --types --lang trfae"), "{report}");
}
