//! A command that never gives a first answer is not blamed for a program.

use crate::support::{PLKIT, Ran, plkit, plkit_with_input};

fn check(flags: &[&str], script: &str) -> Ran {
    plkit(&[&["check", "--lang", "fvae"], flags, &["--", "sh", "-c", script]].concat())
}

#[test]
fn a_command_that_ends_at_once_has_its_last_lines_shown() {
    let ran = check(&[], "echo oops >&2; exit 3");
    ran.fails(2, "the command ended before its first answer (exit status: 3)");
    ran.fails(2, "\n  oops\n");
    check(&[], "kill -SEGV $$ # {}").fails(2, "(signal: 11");
    check(&[], "exit 0").fails(2, "which an adapter does for it.\nIt printed nothing.");
}

#[test]
fn lines_without_the_prefix_are_shown_too() {
    let script = r"echo '[info] welcome'; printf '\033[31m[error]\033[0m not found: x\n'; exit 1";
    check(&["--prefix", "plkit:"], script).fails(2, "  [info] welcome\n  [error] not found: x\n");
}

#[test]
fn a_long_log_keeps_its_first_error_and_its_end() {
    let ran = check(&["--prefix", "plkit:"], "seq 100; echo 'Error: the cause'; seq 101 200");
    ran.fails(2, "printed:\n  Error: the cause\n  101\n");
    ran.fails(2, "  199\n  200\n");
    assert!(!ran.err.contains("\n  150\n"), "{ran:?}");
}

#[test]
fn a_long_stack_trace_does_not_push_out_its_message() {
    let script =
        r"echo Cannot resolve; for n in $(seq 50); do printf '[x] \tat frame%s\n' $n; done";
    let ran = check(&["--prefix", "plkit:"], script);
    ran.fails(2, "Cannot resolve\n  [x]     at frame1\n  [x]     at frame2\nNo program");
}

#[test]
fn a_command_that_the_terminal_stops_is_not_waited_for() {
    let ran = check(&["--timeout", "600"], "echo Password: >&2; kill -STOP $$");
    ran.fails(2, "the command was stopped before its first answer");
    ran.fails(2, "Password:");
}

#[test]
fn a_command_that_never_answers_is_asked_about_flushing() {
    check(&["--timeout", "0.1"], "sleep 600").fails(1, "Is the output flushed");
}

#[test]
fn json_keeps_its_fields_and_gets_the_message() {
    let ran = check(&["--json"], "echo oops >&2; exit 3");
    let report = ran.json();
    assert!(ran.status == 2 && report["programs"] == 1, "{ran:?}");
    assert!(report["connection_failure"].as_str().unwrap().contains("oops"), "{report}");
}

#[test]
fn test_tells_a_failed_connection_from_a_crash_in_the_first_case() {
    let case =
        |source| format!(r#"{{"name":"n","lang":"fvae","source":"{source}","value":"{source}"}}"#);
    let cases = format!("{}\n{}\n", case("7"), case("8"));
    let test = |script| plkit_with_input(&["test", "-", "--", "sh", "-c", script], &*cases);
    test("echo oops >&2; exit 3").fails(2, "oops");

    let ran = test("while read -r p; do [ $p != 7 ] || exit 3; echo $p; done");
    assert!(ran.status == 1 && ran.out.ends_with("1 passed, 1 failed\n"), "{ran:?}");
}

#[test]
fn a_hang_up_does_not_end_a_run_under_nohup() {
    let script = format!("kill -HUP $PPID; sleep 1; exec '{PLKIT}' serve --lang fvae");
    let cases = ["test", "tests/cases/edges.jsonl", "--only", "fvae"];
    let programs = ["check", "--lang", "fvae", "--count", "50"];
    for arguments in [&cases[..], &programs] {
        let mut nohup = assert_cmd::Command::new("nohup");
        nohup.arg(PLKIT).args(arguments).args(["--", "sh", "-c", &script]);
        nohup.current_dir(crate::support::root()).assert().success();
    }
}
