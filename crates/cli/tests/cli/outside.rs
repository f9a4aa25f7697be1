//! `test` with somebody's interpreter, and the suite that is made for that.

use crate::support::{PLKIT, Ran, plkit, plkit_with_input};

fn cases(cases: &[(&str, &str, &str)]) -> String {
    let line = |(source, field, result): &(&str, &str, &str)| {
        serde_json::json!({"name": source, "lang": "fvae", "source": source, *field: result})
            .to_string()
            + "\n"
    };
    cases.iter().map(line).collect()
}

fn mark(cases: &str, flags: &[&str], script: &str) -> Ran {
    plkit_with_input(&[&["test", "-"], flags, &["--", "sh", "-c", script]].concat(), cases)
}

#[test]
fn a_suite_is_small_fixed_named_and_right() {
    for lang in ["fvae", "fvae:dynamic", "bfae", "fiber", "xfiber", "lazyrec"] {
        let suite = plkit(&["gen", "--suite", "--lang", lang]).ok();
        assert_eq!(suite, plkit(&["gen", "--suite", "--lang", lang]).ok());
        let cases = plkit::check::Case::read_all(&suite).unwrap();
        let names: std::collections::HashSet<_> = cases.iter().map(|case| &case.name).collect();
        assert!((100..=400).contains(&cases.len()) && names.len() == cases.len(), "{lang}");
        assert!(cases.iter().all(|case| case.source.len() <= 120), "{lang}");
        let ran = plkit_with_input(&["test", "-", "--", PLKIT, "serve", "--lang", lang], suite);
        assert_eq!(ran.ok(), format!("{} passed, 0 failed\n", cases.len()));
    }
}

/// A line of `--format scala`, with the program as it is after `substring`.
fn without_tag(line: &str) -> String {
    let (before, tagged) = line.trim_start().split_once("(\"#").unwrap();
    let (_, after) = tagged.split_once(' ').unwrap();
    format!("{before}(\"{}", after.replace(".substring(8)", ""))
}

#[test]
fn no_two_scala_lines_start_alike() {
    for lang in ["fvae", "fvae:dynamic", "bfae", "fiber", "xfiber"] {
        let lines = plkit(&["gen", "--suite", "--format", "scala", "--lang", lang]).ok();
        let starts = lines.lines().map(|line| line.trim_start().split_once(' ').unwrap().0);
        assert_eq!(std::collections::HashSet::<_>::from_iter(starts).len(), lines.lines().count());
    }
}

#[test]
fn scala_lines_follow_each_course() {
    let has = |lang, line: &str| {
        let lines = plkit(&["gen", "--suite", "--format", "scala", "--lang", lang]).ok();
        let untagged = Vec::from_iter(lines.lines().map(without_tag));
        assert!(untagged.iter().any(|written| written.starts_with(line)), "{lang} lacks {line}");
    };
    has("fiber", r#"testExc(run("0 / 0"), "") // zero by zero"#);
    has("bfae", r#"testExc(eval("0 * u"), "free identifier")"#);
    has("fvae", r#"testExc(eval("u + 0(0)"), "")"#);
    has("fvae:dynamic", r#"test(evalDS("val f = y => x; val x = 2; f(0)"), "2")"#);
    plkit(&["gen", "--format", "scala", "--lang", "lazyrec"]).fails(2, "no course template");
}

#[test]
fn a_hang_or_a_crash_costs_one_case() {
    let cases = cases(&["1", "2", "3", "4", "5"].map(|number| (number, "value", number)));
    let script = "while read -r p; do case $p in 2) sleep 600;; 4) exit 9;; esac; echo $p; done";
    let report = mark(&cases, &["--timeout", "2", "--json"], script).json();
    let faults = [0, 1].map(|index| report["failures"][index]["got"]["fault"].as_str());
    assert_eq!((&report["passed"], faults), (&3.into(), [Some("hang"), Some("crash")]));
}

#[test]
fn a_command_that_is_slow_to_start_is_kept_after_a_hang_if_it_can_restart() {
    let cases = cases(&["1", "2", "3"].map(|number| (number, "value", number)));
    let starts_with = |on_restart: &str| {
        let log = tempfile::NamedTempFile::new().unwrap();
        let script = format!(
            "echo start >> '{}'; sleep 2.5
             while read -r p; do case $p in 2) ;; :restart) {on_restart};; *) echo $p;; esac; done",
            log.path().display()
        );
        assert_eq!(mark(&cases, &["--timeout", "1", "--json"], &script).json()["passed"], 2);
        std::fs::read_to_string(log.path()).unwrap().lines().count()
    };
    assert_eq!(["echo :restarted", "echo error", "true"].map(starts_with), [1, 2, 2]);
}

#[test]
fn a_program_is_sent_on_one_line_without_its_comments() {
    let cases = cases(&[("1 + // one\r\n2\n", "value", "3"), ("4", "value", "4")]);
    assert_eq!(
        mark(&cases, &[], &format!("'{PLKIT}' serve --lang fvae")).ok(),
        "2 passed, 0 failed\n"
    );
}

#[test]
fn a_wrong_kind_counts_only_where_there_is_one_error() {
    let cases = cases(&["0(x)", "0(1)"].map(|source| (source, "error", "not a function")));
    let failed = |line: &str| {
        mark(&cases, &["--json"], &format!("while read -r p; do echo '{line}'; done")).json()["failed"].clone()
    };
    let lines = [
        "error: Runtime error",
        "error: free identifier: x",
        "error: syntax error",
        "error: limit exceeded",
    ];
    assert_eq!(lines.map(failed), [0, 1, 2, 2]);
}

#[test]
fn terms_are_compared_after_parsing() {
    let case = r#"{"name": "n", "lang": "lazyrec", "source": "y -> add (mult 3 3) y", "value": "y -> add 9 y"}"#;
    let status = |term: &str| mark(case, &[], &format!("read -r p; echo '{term}'")).status;
    assert_eq!(["(y->((add 9) y))", "y -> add y 9"].map(status), [0, 1]);
}

#[test]
fn cases_can_be_chosen_by_variant_and_files_may_follow_two_dashes() {
    const EDGES: &str = "tests/cases/edges.jsonl";
    plkit(&["test", EDGES, "--only", "fvae", "--", PLKIT, "serve", "--lang", "fvae"]).ok();
    assert_eq!(plkit(&["test", EDGES, "--", PLKIT, "serve", "--lang", "fvae"]).status, 1);
    assert_eq!(plkit(&["test", "--", EDGES]), plkit(&["test", EDGES]));
    assert_eq!(plkit(&["test", EDGES, "--", EDGES]), plkit(&["test", EDGES, EDGES]));
}
