//! The adapters, with the small interpreters in `students/`.

use std::fs;
use std::path::Path;
use std::process::Command;

use serde_json::Value;

use crate::support::{plkit, root};

fn student(file: &str) -> String {
    root().join("crates/cli/tests/students").join(file).display().to_string()
}

/// The faults that `check` finds in `command`.
fn faults(lang: &str, command: &[&str]) -> Vec<Value> {
    let flags = ["check", "--lang", lang, "--count", "1000", "--prefix", "plkit:", "--json", "--"];
    let report = plkit(&[&flags, command].concat()).json();
    assert!(report["inconclusive"].as_u64() < Some(10), "{report}");
    report["disagreements"].as_array().unwrap().clone()
}

#[track_caller]
fn assert_named(faults: &[Value], expected: &[[&str; 2]]) {
    let has = |field: &Value, words: &str| field.as_str().unwrap_or_default().contains(words);
    let is_found = |[mistake, message]: &[&str; 2]| {
        faults
            .iter()
            .any(|it| has(&it["mistake"], mistake) && has(&it["right"]["message"], message))
    };
    assert!(faults.len() == expected.len() && expected.iter().all(is_found), "{faults:#?}");
}

/// Compiles the adapter and the suite of `lang` with the interpreter of `package`.
fn compile(lang: &str, package: &str, folder: &Path) {
    let (adapter, spec) = (folder.join("PlkitAdapter.scala"), folder.join("Spec.scala"));
    fs::write(&adapter, plkit(&["adapter", "scala", "--lang", lang]).ok()).unwrap();
    let tests = plkit(&["gen", "--suite", "--format", "scala", "--lang", lang]).ok();
    let tests = format!(
        "package {package}\nimport Implementation._\nobject Spec extends common.SpecBase {{\n{tests}}}"
    );
    fs::write(&spec, tests).unwrap();
    let mut scalac = Command::new("scalac");
    scalac.args(["-deprecation", "-Xfatal-warnings", "-d"]).args([folder, &adapter, &spec]);
    let compiled =
        scalac.args(["Common.scala", &format!("{package}.scala")].map(student)).output().unwrap();
    assert!(compiled.status.success(), "{compiled:?}");
    let ran =
        Command::new("scala").args(scala(folder, "", &format!("{package}.Spec"))).output().unwrap();
    assert!(ran.status.success(), "{ran:?}");
}

fn scala(folder: &Path, mistakes: &str, main: &str) -> [String; 5] {
    [
        "-nc".into(),
        format!("-Dmistakes={mistakes}"),
        "-cp".into(),
        folder.display().to_string(),
        main.into(),
    ]
}

fn scala_faults(lang: &str, package: &str, folder: &Path, mistakes: &str) -> Vec<Value> {
    let words = scala(folder, mistakes, &format!("{package}.PlkitAdapter"));
    faults(lang, &[&["scala"][..], &words.each_ref().map(String::as_str)].concat())
}

#[test]
#[ignore = "needs scala"]
fn the_adapter_for_cs320_tells_errors_from_crashes() {
    let folder = tempfile::tempdir().unwrap();
    compile("xfiber", "cs320", folder.path());
    assert_named(&scala_faults("xfiber", "cs320", folder.path(), ""), &[]);
    let faults = scala_faults("xfiber", "cs320", folder.path(), "zero,cycle,early,callee");
    let expected = [
        ["a divisor of 0", "ArithmeticException"],
        ["cyclic", "StackOverflowError"],
        ["`<` checks its left operand before the right one has run", ""],
        ["handler in its callee", ""],
    ];
    assert_named(&faults, &expected);
}

#[test]
#[ignore = "needs scala"]
fn the_adapter_for_cose212_calls_the_dynamic_interpreter_and_passes_kinds_on() {
    let folder = tempfile::tempdir().unwrap();
    compile("fvae:dynamic", "kuplrg", folder.path());
    assert_named(&scala_faults("fvae:dynamic", "kuplrg", folder.path(), ""), &[]);
    let faults = scala_faults("fvae:dynamic", "kuplrg", folder.path(), "static,kind");
    assert_named(&faults, &[["statically scoped", ""], ["another kind of error", ""]]);
}

#[test]
fn the_scala_adapters_keep_to_the_linters() {
    for lang in ["bfae", "fiber"] {
        let file = plkit(&["adapter", "scala", "--lang", lang]).ok();
        let mut words = file.split(|it: char| !it.is_alphanumeric());
        let banned = [
            "try",
            "catch",
            "throw",
            "var",
            "while",
            "null",
            "return",
            "asInstanceOf",
            "isInstanceOf",
        ];
        assert_eq!(words.find(|word| banned.contains(word)), None);
        assert!(
            file.contains(&format!("plkit check --lang {lang} --prefix")) && !file.contains('$')
        );
    }
}

#[test]
#[ignore = "needs python3"]
fn the_python_adapter_tells_errors_from_crashes() {
    let folder = tempfile::tempdir().unwrap();
    let adapter = folder.path().join("plkit_adapter.py");
    fs::write(&adapter, plkit(&["adapter", "python", "--lang", "fvae"]).ok()).unwrap();
    let faults = |mistakes: &str| {
        let words = [
            "env",
            &format!("MISTAKES={mistakes}"),
            "python3",
            "-B",
            adapter.to_str().unwrap(),
            &student("fvae.py"),
        ];
        faults("fvae", &words)
    };
    assert_named(&faults(""), &[]);
    assert_named(&faults("lookup"), &[["a free identifier", "KeyError"]]);
}
