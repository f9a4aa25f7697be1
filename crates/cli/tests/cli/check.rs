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
        "--max-steps",
        "20000",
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
    let lines = ["error", "error: Runtime error", "error: not a box: oops", "crash: oops"];
    assert_eq!(lines.map(rewriting), [0, 0, 1, 1]);
}

#[test]
fn each_way_of_breaking_is_reported_as_such() {
    for (script, words) in [
        (
            r#"while read -r p && [ "$p" = 0 ]; do echo 0; done; echo oops >&2; exit 3"#,
            "crash: it ended with exit status: 3; it said:\n             oops",
        ),
        ("grep -x 0 {} || kill -SEGV $$", "crash: signal: 11"),
        ("grep -x 0 {} || sh -c 'kill -SEGV $$'; exit", "crash: exit status: 139"),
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
    let path = file.path().display();
    let script = format!(
        "while read -r p; do [ \"$p\" = 0 ] && echo 0 && continue; sleep 600 & echo $! > '{path}'; wait; done"
    );
    let ran = plkit(&[
        "check",
        "--lang",
        "fvae",
        "--count",
        "2",
        "--timeout",
        "0.5",
        "--",
        "sh",
        "-c",
        &script,
    ]);
    assert!(
        ran.status == 1 && ran.out.contains("too slow") && !ran.out.contains("flushed"),
        "{ran:?}"
    );
    assert!(ends(file.path()));
}

#[test]
fn blank_lines_and_a_slow_start_raise_no_alarm() {
    let script = format!(
        "sleep 3; '{PLKIT}' serve --lang fiber | while read -r a; do echo; echo \"$a\"; echo ' '; done"
    );
    plkit(&[
        "check",
        "--lang",
        "fiber",
        "--count",
        "300",
        "--timeout",
        "2",
        "--",
        "sh",
        "-c",
        &script,
    ])
    .ok();
}

#[test]
fn banners_and_debug_prints_need_a_prefix() {
    let serve = format!("'{PLKIT}' serve --lang fiber | while read -r a; do");
    let answer = r#"echo "$PLKIT_PREFIX$a""#;
    for (script, first) in [
        (format!("echo Welcome; sleep 1; {serve} {answer}; done"), "Welcome"),
        (format!("{serve} [ \"$a\" != Nil ] || echo thinking; {answer}; done"), "thinking"),
    ] {
        let ran = check(&["sh", "-c", &script]);
        let words = ["flood", first, "banner or a debug print", "--prefix"];
        assert!(ran.status == 1 && words.iter().all(|word| ran.out.contains(word)), "{ran:?}");
        plkit(&[
            "check", "--lang", "fiber", "--count", "100", "--prefix", "=> ", "--", "sh", "-c",
            &script,
        ])
        .ok();
    }
}

#[test]
fn giving_up_is_inconclusive_but_no_pass_if_it_is_the_rule() {
    let sometimes = check(&[PLKIT, "serve", "--lang", "fiber:rules", "--max-steps", "25"]);
    assert!(sometimes.status == 0 && !sometimes.out.contains("(0 inconclusive"), "{sometimes:?}");
    let mostly = check(&[PLKIT, "serve", "--lang", "fiber:rules", "--max-steps", "1"]);
    assert!(mostly.status == 4 && mostly.err.contains("no pass"), "{mostly:?}");
}

#[test]
fn a_crash_shows_its_cause_and_no_debug_print_or_late_frame() {
    let crash = |lines: &str| {
        let script = format!(
            r#"while read -r p && [ "$p" = 0 ]; do echo 0; done; printf '{lines}' >&2; exit 1"#
        );
        check(&["sh", "-c", &script]).out
    };
    let frames = r"\tat first\n\tat second\n\tat third\n\tat fourth\n";
    let java = crash(&format!(r"env is empty\nException: scala.MatchError\n{frames}"));
    assert!(
        java.contains("MatchError") && !java.contains("env is") && !java.contains("fourth"),
        "{java}"
    );
    assert!(crash(&format!(r"Traceback\n{frames}KeyError: x\n")).contains("KeyError: x"));
}

#[test]
fn each_fault_has_its_rule_its_mistake_and_a_command_that_shows_the_right_run() {
    let script = format!(
        "'{PLKIT}' serve --lang fiber:dynamic --max-steps 20000 | while read -r a; do case $a in *zero) echo 'crash: / by zero';; *) echo \"$a\";; esac; done"
    );
    let json = |flags: &[&str]| {
        plkit(
            &[
                &["check", "--lang", "fiber", "--count", "400", "--json"],
                flags,
                &["--", "sh", "-c", &script],
            ]
            .concat(),
        )
        .json()
    };
    let report = json(&[]);
    let [scoping, crash] = &report["disagreements"].as_array().unwrap()[..] else {
        panic!("{report}")
    };
    assert_eq!((&report["disagreement"], &scoping["rule"]), (scoping, &"App".into()));
    assert!(scoping["mistake"].as_str().unwrap().contains("dynamic scoping"), "{report}");
    assert!(crash["mistake"].as_str().unwrap().contains("a divisor of 0"), "{report}");
    assert_eq!(
        scoping["explain"],
        format!("plkit derive --lang fiber -e '{}'", scoping["source"].as_str().unwrap())
    );
    assert_eq!(json(&["--max-faults", "1"])["disagreements"], serde_json::json!([scoping]));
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
