use plkit::check::{Case, Expected};
use plkit::{ErrorKind, Limits};

use crate::support::{files, run};

pub(crate) fn all() -> Vec<Case> {
    let files = files("tests/cases").into_iter();
    let texts = files.filter(|(path, _)| path.extension().unwrap() == "jsonl");
    texts.flat_map(|(_, text)| Case::read_all(&text).unwrap()).collect()
}

#[test]
fn every_case_passes_with_every_store_and_engine() {
    let cases = all();
    assert!(cases.len() > 100);
    for case in cases {
        let names =
            ["", ":rules", ":vm", ":in-place"].map(|suffix| format!("{}{suffix}", case.variant));
        let variants: Vec<_> = names.iter().flat_map(|name| plkit::variant(name)).collect();
        assert!(variants.len() >= 2, "{}", case.variant);
        for variant in variants {
            let outcome = variant.run(&case.source, &Limits::default());
            assert!(case.expected.matches(&outcome), "{variant:?} {}: {outcome:?}", case.name);
        }
    }
}

#[test]
fn a_case_reads_back_as_it_was_written() {
    for case in all() {
        let again = &Case::read_all(&case.to_string()).unwrap()[0];
        assert_eq!((&again.variant, &again.source), (&case.variant, &case.source));
        assert_eq!(again.expected, case.expected);
    }
}

#[test]
fn a_run_time_error_is_neither_a_syntax_error_nor_a_value() {
    assert!(Expected::RuntimeError.matches(&run("fiber", "1 / 0")));
    assert!(!Expected::RuntimeError.matches(&run("fiber", "1 /")));
    assert!(!Expected::RuntimeError.matches(&run("fiber", "1")));
    assert!(!Expected::Error(ErrorKind::NotAList).matches(&run("fiber", "1 / 0")));
}

#[test]
fn a_line_that_is_no_case_is_named() {
    let start = r#"{"name": "n", "lang": "fvae", "source": "1""#;
    for (rest, problem) in [
        ("}", "either `value` or `error`"),
        (r#", "value": "1", "error": "runtime"}"#, "either `value` or `error`"),
        (r#", "error": "oops"}"#, "`oops` is no error kind"),
        (",", "at column"),
    ] {
        let message = Case::read_all(&format!("\r\n\n{start}{rest}")).unwrap_err().to_string();
        assert!(message.starts_with("line 3 ") && message.contains(problem), "{message}");
    }
}

#[test]
fn json_in_another_layout_is_told_the_right_one() {
    let case = r#"{"name": "n", "lang": "fvae", "source": "1", "value": "1"}"#;
    let pretty = case.replace('{', "{\n  ").replace(", ", ",\n  ");
    for text in [
        format!("[{case}]"),
        format!("[\n{case}\n]"),
        format!("{case},\n{case}"),
        case.repeat(2),
        pretty,
    ] {
        let message = Case::read_all(&text).unwrap_err().to_string();
        assert!(message.contains("needs one object on each line"), "{message}");
    }
}
