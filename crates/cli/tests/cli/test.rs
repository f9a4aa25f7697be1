use crate::support::{plkit, plkit_with_input};

const CASES: &str = r#"{"name": "right", "lang": "fvae", "source": "1 + 2", "value": "3"}

{"name": "wrong", "lang": "fiber", "source": "1 / 0", "value": "0"}
"#;

#[test]
fn passing_cases_are_counted() {
    assert!(plkit(&["test", "tests/cases/edges.jsonl"]).ok().ends_with(" passed, 0 failed\n"));
}

#[test]
fn a_failing_case_is_shown_and_fails_the_command() {
    let ran = plkit_with_input(&["test", "-"], CASES);
    assert_eq!(ran.status, 1);
    assert!(ran.out.starts_with("FAILED <stdin>:3: wrong (fiber)"), "{}", ran.out);
    assert!(ran.out.contains("division by zero") && ran.out.ends_with("1 passed, 1 failed\n"));

    let json = plkit_with_input(&["test", "--json", "-"], CASES).json();
    assert_eq!((&json["passed"], &json["failures"][0]["name"]), (&1.into(), &"wrong".into()));
}

#[test]
fn a_file_that_is_no_case_file_is_refused() {
    plkit_with_input(&["test", "-"], "\n").fails(2, "no cases");
    plkit_with_input(&["test", "-"], "1 + 2").fails(2, "line 1 is no case");
    plkit_with_input(&["test", "-"], CASES.replace("fiber", "lisp"))
        .fails(2, "line 3: unknown language");
}

#[test]
fn a_failure_shows_its_blanks_and_keeps_its_lines_apart() {
    let case = r#"{"name": "n", "lang": "fvae", "source": "1 + // one\n  2", "value": "3 "}"#;
    let shown = "  program:  1 + // one\n              2\n  expected: \"3 \"\n  got:      3\n";
    let ran = plkit_with_input(&["test", "-"], case);
    assert!(ran.out.contains(shown), "{}", ran.out);
}

#[test]
fn a_line_break_inside_a_case_does_not_end_its_line() {
    let case = "{\"name\": \"n\", \"lang\": \"fvae\", \"source\": \"1 // one\u{2028}+ 2\", \"value\": \"3\"}";
    assert_eq!(plkit_with_input(&["test", "-"], case).ok(), "1 passed, 0 failed\n");
}
