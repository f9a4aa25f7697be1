//! The commands that the manual shows print what it says.

use crate::shell::{Shell, blocks, page};
use crate::support::{plkit, plkit_with_input, root};

fn assert_console_examples_print_what_is_shown(shell: Shell) {
    for path in [
        "README.md",
        "crates/cli/README.md",
        "crates/cli/check.md",
        "crates/cli/exams.md",
        "crates/cli/tutorial.md",
        "specs/side-by-side.md",
        "specs/kfae.md",
        "specs/trfae.md",
    ] {
        let sessions = format!("\n{}", blocks(&page(path), "console").concat());
        let examples: Vec<_> = sessions.split("\n$ ").skip(1).collect();
        let fewest = match path {
            "README.md" | "crates/cli/README.md" => 4,
            "specs/kfae.md" | "specs/trfae.md" => 1,
            _ => 2,
        };
        assert!(examples.len() >= fewest, "{path}");
        for example in examples {
            let (command, shown) = example.split_once('\n').unwrap();
            let printed = shell.run(command, &root(), "").text;
            assert_eq!(printed.trim_end(), shown.trim_end(), "{path}: {command}");
        }
    }
}

#[test]
#[cfg(unix)]
fn console_examples_print_what_is_shown() {
    assert_console_examples_print_what_is_shown(Shell::Unix);
}

#[test]
#[ignore = "needs PowerShell"]
fn console_examples_print_the_same_in_powershell() {
    assert_console_examples_print_what_is_shown(Shell::Power);
}

#[test]
#[ignore = "needs PowerShell"]
fn a_command_in_a_report_runs_in_powershell() {
    let manual = page("crates/cli/check.md");
    let see = manual.lines().find_map(|line| line.trim().strip_prefix("see ")).unwrap();
    assert!(Shell::Power.run(see, &root(), "").ok().starts_with("[App]"));
}

#[test]
fn the_session_of_the_repl_is_as_shown() {
    let session = &blocks(&page("crates/cli/README.md"), "text")[0];
    let mut inputs = String::new();
    let mut shown = String::new();
    for line in session.split_inclusive('\n') {
        match line.strip_prefix("bfae> ") {
            Some(input) => inputs += input,
            None => shown += line,
        }
    }
    assert!(!inputs.is_empty());
    assert_eq!(plkit_with_input(&["repl", "--lang", "bfae"], inputs).ok(), shown);
}

#[test]
fn the_first_command_of_the_readme_runs_an_example() {
    let setup = &blocks(&page("README.md"), "sh")[0];
    let arguments = setup.lines().next().unwrap().strip_prefix("cargo run -- ").unwrap();
    let (arguments, shown) = arguments.split_once("# prints ").unwrap();
    assert_eq!(plkit(&Vec::from_iter(arguments.split_whitespace())).ok().trim_end(), shown);
}

#[test]
fn the_reference_names_every_command_and_flag() {
    let read = |name| page(&format!("crates/cli/{name}"));
    let reference = ["README.md", "check.md", "exams.md"].map(read).concat();
    let script = plkit(&["completions", "fish"]).ok();
    let rules = script.lines().filter(|line| line.starts_with("complete"));
    let words: Vec<_> = rules.flat_map(str::split_whitespace).collect();
    let flags =
        words.windows(2).filter(|pair| pair[0] == "-l").map(|pair| format!("--{}", pair[1]));
    let commands = words.windows(2).filter(|pair| pair[0] == "-a" && pair[1].ends_with('"'));
    let commands = commands
        .map(|pair| pair[1].trim_matches('"'))
        .filter(|word| word.chars().all(char::is_alphabetic));
    let names: Vec<_> = flags.chain(commands.map(String::from)).collect();
    assert!(names.contains(&"--max-steps".into()) && names.contains(&"distinguish".into()));
    for name in names {
        assert!(reference.contains(&name), "{name}");
    }
}

#[test]
fn completions_know_the_commands() {
    for shell in ["bash", "zsh", "fish"] {
        let script = plkit(&["completions", shell]).ok();
        assert!(
            script.contains("distinguish")
                && script.contains("in-place")
                && script.contains("lazyrec")
        );
    }
}
