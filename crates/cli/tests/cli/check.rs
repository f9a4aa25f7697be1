use std::process::Command;
use std::time::Duration;

use crate::support::{PLKIT, Ran, plkit};

fn check(command: &[&str]) -> Ran {
    plkit(&[&["check", "--lang", "fiber", "--count", "100", "--"], command].concat())
}

/// Whether the process whose number is in `file` goes away. A zombie has ended too.
fn ends(file: &std::path::Path) -> bool {
    let pid = std::fs::read_to_string(file).unwrap();
    (0..200).any(|_| {
        std::thread::sleep(Duration::from_millis(25));
        let state =
            Command::new("ps").args(["-o", "stat=", "-p", pid.trim()]).output().unwrap().stdout;
        matches!(state.trim_ascii().first(), None | Some(b'Z'))
    })
}

#[test]
fn a_correct_interpreter_passes_in_both_modes() {
    for command in [[PLKIT, "serve", "--lang", "xfiber"].as_slice(), &[PLKIT, "run", "{}"]] {
        assert_eq!(
            check(command).ok(),
            "No disagreement in 100 programs (0 inconclusive, seed 0).\n"
        );
    }
}

#[test]
fn a_wrong_interpreter_gets_a_shrunk_program_and_both_outcomes() {
    let ran = plkit(&[
        "check",
        "--lang",
        "fvae",
        "--json",
        "--",
        PLKIT,
        "serve",
        "--lang",
        "fvae:dynamic",
    ]);
    let found = &ran.json()["disagreement"];
    assert!(ran.status == 1 && found["source"].as_str().unwrap().len() <= 30, "{ran:?}");
    assert_ne!(
        (&found["left"]["value"], &found["left"]["error"]),
        (&found["right"]["value"], &found["right"]["error"])
    );
}

#[test]
fn a_kind_is_compared_only_when_it_is_given() {
    let rewriting = |to: &str| {
        let script = format!(
            "'{PLKIT}' serve --lang fiber | while read -r a; do case $a in error*) echo '{to}';; *) echo \"$a\";; esac; done"
        );
        check(&["sh", "-c", &script]).status
    };
    assert_eq!(["error", "error: not a box", "error: oops"].map(rewriting), [0, 1, 1]);
}

#[test]
fn each_way_of_breaking_is_reported_as_such() {
    for (script, words) in [
        (
            "echo oops >&2; exit 3",
            "crash: it ended without answering; exit status: 3; its last words: oops",
        ),
        ("kill -SEGV $$ # {}", "crash: signal: 11"),
        ("sh -c 'kill -SEGV $$'; exit # {}", "crash: exit status: 139"),
        ("yes", "flood"),
        ("yes | tr -d '\\n' # {}", "flood"),
        (
            "while read -r p; do echo thinking; echo 0; done",
            "flood: more than one line for one program, from `thinking`",
        ),
    ] {
        let ran = check(&["sh", "-c", script]);
        assert!(ran.status == 1 && ran.out.contains(words), "{script}: {ran:?}");
    }
    check(&["./no-such-interpreter"]).fails(2, "cannot start ./no-such-interpreter");
}

#[test]
fn a_hang_is_reported_and_leaves_no_child_running() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let script = format!("sleep 600 & echo $! > '{}'; wait", file.path().display());
    let ran = plkit(&["check", "--lang", "fvae", "--timeout", "0.5", "--", "sh", "-c", &script]);
    assert!(ran.status == 1 && ran.out.contains("hang"), "{ran:?}");
    assert!(ends(file.path()));
}

#[test]
fn a_signal_to_check_ends_its_children_too() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let script = format!(
        "read -r p; sleep 600 & echo $! > '{}'; kill -TERM $PPID; wait",
        file.path().display()
    );
    check(&["sh", "-c", &script]).fails(4, "cancelled");
    assert!(ends(file.path()));
}

#[test]
fn a_failure_that_needs_earlier_programs_is_reported_as_such() {
    let script = format!(
        "n=0; '{PLKIT}' serve --lang fiber | while read -r a; do n=$((n + 1)); [ $n -lt 20 ] || a=x; echo \"$a\"; done"
    );
    let ran = check(&["sh", "-c", &script]);
    assert!(ran.status == 1 && ran.out.contains("after 20 programs"), "{ran:?}");
    assert!(ran.out.contains("depend on the earlier programs"), "{ran:?}");
}
