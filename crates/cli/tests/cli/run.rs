use serde_json::json;

use crate::support::{plkit, plkit_with_input};

#[test]
fn a_program_comes_from_a_file_standard_input_or_an_argument() {
    assert_eq!(plkit(&["run", "specs/examples/scope.fvae"]).ok(), "1\n");
    assert_eq!(plkit_with_input(&["run", "--lang", "BFAE", "-"], "Box(1)").ok(), "<box>\n");
    assert_eq!(plkit(&["run", "--lang", "X-Fiber", "-e", "-1 - 1"]).ok(), "-2\n");
}

#[test]
fn flags_choose_the_language_and_its_strategies() {
    let scope = "specs/examples/scope.fvae";
    assert_eq!(plkit(&["run", "--scoping", "dynamic", scope]).ok(), "100\n");
    assert_eq!(plkit(&["run", "--lang", "fiber:dynamic", scope]).ok(), "100\n");
    assert_eq!(plkit(&["run", "--store", "in-place", "specs/examples/swap.bfae"]).ok(), "21\n");
    plkit(&["run", "--store", "in-place", scope]).fails(2, "fvae has no store");
}

#[test]
fn each_kind_of_ending_has_its_status() {
    let run = |source| plkit(&["run", "--lang", "fiber", "--max-steps", "1000", "-e", source]);
    run("1 / 0").fails(1, "error: division by zero");
    run("1 /").fails(3, "error: syntax error");
    run("def f() = f(); f()").fails(4, "error: limit exceeded");
    plkit(&["run"]).fails(2, "Usage");
    plkit(&["run", "-e", "1"]).fails(2, "--lang");
    plkit(&["run", "--lang", "cobol", "-e", "1"]).fails(2, "unknown language `cobol`");
    plkit(&["run", "--lang", "fvae", "--timeout=-1", "-e", "1"]).fails(2, "number of seconds");
}

#[test]
fn json_gives_the_value_or_the_error_and_its_place() {
    let run = |source| plkit(&["run", "--lang", "fiber", "--format", "json", "-e", source]);
    assert_eq!(run("(1, true)").json(), json!({"value": "(1, true)"}));
    let failed = run("val a = 1;\n  a(2)");
    let message = "not a function: a call needs a function, but `a` is 1";
    let expected = json!({"error": "not a function", "message": message, "line": 2, "column": 3});
    assert_eq!((failed.status, failed.json(), failed.err), (1, expected, String::new()));
    assert_eq!(run("(1 +, 2 +)").json()["others"][0]["column"], 10);
}

#[test]
fn parse_prints_the_program_its_core_or_its_tree() {
    let parse =
        |flags: &[&str]| plkit(&[&["parse", "--lang", "fiber", "-e", "!(a)"], flags].concat());
    assert_eq!(parse(&[]).ok(), "!a\n");
    assert_eq!(parse(&["--core"]).ok(), "if (a) false else true\n");
    assert_eq!(parse(&["--tree"]).ok(), "Unary !\n  Id a\n");
    assert_eq!(parse(&["--core", "--tree"]).ok(), "If\n  Id a\n  Bool false\n  Bool true\n");
    plkit(&["parse", "--lang", "fvae", "-e", "("]).fails(3, "syntax error");
}

#[test]
fn the_help_of_every_command_shows_an_example() {
    let help = plkit(&["--help"]).ok();
    let listed =
        help.split("Commands:\n").nth(1).unwrap().lines().take_while(|line| !line.is_empty());
    let commands: Vec<_> = listed.flat_map(|line| line.split_whitespace().next()).collect();
    assert!(help.contains("Examples:") && commands.contains(&"run"));
    for command in commands.into_iter().filter(|command| *command != "help") {
        assert!(plkit(&[command, "--help"]).ok().contains("Example"), "{command}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn the_default_limits_shrink_to_the_memory_that_the_process_may_have() {
    let deep = "val w = f => 1 + f(f); w(w)";
    for (limit, lang, source) in [
        ("-v 1000000", "fvae", deep),
        ("-d 200000", "bfae", deep),
        ("-v 200000", "fiber", deep),
        ("-v 200000", "xfiber:rules", deep),
        ("-v 200000", "fiber", "def f(l) = f(1 :: l); f(Nil)"),
        ("-v 200000", "fiber", "def f(n, v) = if (n < 1) v else f(n - 1, (v, v)); f(300000, 0)"),
        ("-v 200000", "lazyrec", "{f = n -> plus 1 (f n)} f 0"),
    ] {
        let script = format!("ulimit {limit}; exec \"$0\" run --lang {lang} -e '{source}'");
        let mut shell = std::process::Command::new("sh");
        let output = shell.args(["-c", &script, crate::support::PLKIT]).output().unwrap();
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(message.starts_with("error: limit exceeded"), "{script}: {message}");
        assert_eq!(output.status.code(), Some(4));
    }
}
