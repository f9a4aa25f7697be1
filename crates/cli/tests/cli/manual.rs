//! The commands that the manual shows print what it says.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

use crate::support::{PLKIT, plkit, root};

/// The fenced blocks of `page` that are marked as `language`.
fn blocks(page: &str, language: &str) -> Vec<String> {
    let text = fs::read_to_string(root().join(page)).unwrap();
    let blocks = text.split("```").skip(1).step_by(2).flat_map(|block| block.split_once('\n'));
    blocks.filter(|(mark, _)| *mark == language).map(|(_, block)| block.into()).collect()
}

fn shell(command: &str, folder: &Path) -> String {
    let path =
        format!("{}:{}", Path::new(PLKIT).parent().unwrap().display(), env::var("PATH").unwrap());
    let mut shell = Command::new("sh");
    shell.args(["-c", &format!("exec 2>&1; {command}")]).env("PATH", path).current_dir(folder);
    String::from_utf8(shell.output().unwrap().stdout).unwrap()
}

#[test]
#[cfg(unix)]
fn console_examples_print_what_is_shown() {
    for page in ["README.md", "crates/cli/README.md", "crates/cli/check.md", "crates/cli/exams.md"]
    {
        let sessions = format!("\n{}", blocks(page, "console").concat());
        let examples: Vec<_> = sessions.split("\n$ ").skip(1).collect();
        assert!(examples.len() >= if page.ends_with("README.md") { 4 } else { 2 }, "{page}");
        for example in examples {
            let (command, shown) = example.split_once('\n').unwrap();
            assert_eq!(shell(command, &root()).trim_end(), shown.trim_end(), "{page}: {command}");
        }
    }
}

#[test]
fn the_first_command_of_the_readme_runs_an_example() {
    let setup = &blocks("README.md", "sh")[0];
    let arguments = setup.lines().next().unwrap().strip_prefix("cargo run -- ").unwrap();
    let (arguments, shown) = arguments.split_once("# prints ").unwrap();
    assert_eq!(plkit(&Vec::from_iter(arguments.split_whitespace())).ok().trim_end(), shown);
}

#[test]
fn the_reference_names_every_command_and_flag() {
    let read = |page| fs::read_to_string(root().join("crates/cli").join(page)).unwrap();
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
