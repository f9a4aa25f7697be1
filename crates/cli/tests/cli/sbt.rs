//! The manual's commands for the two courses, in the sbt projects of `students/`.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use tempfile::TempDir;

use crate::shell::{Printed, Shell, commands_under};
use crate::support::{assert_named, plkit, root};

/// A copy of a project, and the commands that the manual gives for it.
struct Project {
    copy: TempDir,
    name: &'static str,
    shell: Shell,
    write_adapter: String,
    compile: String,
    check: String,
    write_suite: String,
    test: String,
}

impl Project {
    fn new(name: &'static str, heading: &str, shell: Shell) -> Self {
        let copy = tempfile::tempdir().unwrap();
        let students = root().join("crates/cli/tests/students/.");
        assert!(
            Command::new("cp").arg("-R").arg(students).arg(copy.path()).status().unwrap().success()
        );
        let [write_adapter, compile, check, write_suite, test] =
            commands_under(heading).try_into().unwrap();
        Self { copy, name, shell, write_adapter, compile, check, write_suite, test }
    }

    fn path(&self, file: &str) -> PathBuf {
        self.copy.path().join(self.name).join(file)
    }

    fn run(&self, line: &str, mistakes: &str) -> Printed {
        self.shell.run(line, &self.path(""), mistakes)
    }

    fn assert_passes_check(&self) {
        self.run(&self.write_adapter, "").ok();
        self.run(&self.compile, "").ok();
        let report = self.run(&self.check, "").ok();
        assert!(report.starts_with("No disagreement in 10000 programs"), "{report}");
    }

    /// Pastes the suite of `lang` into the class in `spec`, and gives the number of its tests.
    fn paste_suite(&self, lang: &str, spec: &str) -> usize {
        let lines = plkit(&["gen", "--suite", "--format", "scala", "--lang", lang]).ok();
        let class = fs::read_to_string(self.path(spec)).unwrap();
        fs::write(self.path(spec), class.replace("  // Pasted tests go here.\n", &lines)).unwrap();
        lines.lines().count()
    }

    /// Adds `code` to the student's sources, and asserts that `check` shows the linter's `message`.
    fn assert_check_shows_ban(&self, file: &str, code: &str, message: &str) {
        fs::write(self.path(file), code).unwrap();
        let printed = self.run(&self.check, "");
        let has_message = printed.text.contains("no connection") && printed.text.contains(message);
        assert!(printed.status == 2 && has_message, "{printed:?}");
    }
}

fn as_json(check: &str) -> String {
    check.replace("plkit check", "plkit check --json")
}

#[test]
#[ignore = "needs sbt"]
fn the_manual_works_in_a_project_like_that_of_cs320() {
    let project = Project::new("cs320", "In CS320's template", Shell::Unix);
    project.assert_passes_check();

    let report = project.run(&as_json(&project.check), "zero,cycle,early,callee").text;
    let expected = [
        ["a divisor of 0", "ArithmeticException"],
        ["cyclic", "StackOverflowError"],
        ["`<` checks its left operand before the right one has run", ""],
        ["handler in its callee", ""],
    ];
    assert_named(&report, &expected);

    // The first program takes exponential time, and only a restart lets the second one through.
    let slow = "def r(n) = if (n < 1) 0 else (r(n - 1) :: Nil).head; r(40)";
    let (_, adapter) = project.check.split_once(" -- ").unwrap();
    let log =
        project.run(&format!(r"printf '{slow}\n:restart\n6 * 7\n' | {adapter}"), "twice").ok();
    assert!(log.contains("\n:restarted\n") && log.contains("\n42\n"), "{log}");

    // The project's own two tests, the pasted lines, and PlkitSpec.
    let cases = project.paste_suite("xfiber", "core/src/test/scala/cs320/Spec.scala");
    project.run(&project.write_suite, "").ok();
    let log = project.run(&project.test, "").ok();
    assert!(log.contains(&format!("succeeded {}, failed 0", 2 + 2 * cases)), "{log}");

    let log = project.run(r#"sbt "core/testOnly cs320.PlkitSpec""#, "zero").text;
    let is_named_failure = |line: &str| line.contains("zero by zero") && line.contains("FAILED");
    assert!(log.lines().any(is_named_failure) && log.contains("ArithmeticException"), "{log}");

    let banned = "package cs320\nobject Banned { def names = new java.util.ArrayList[String] }\n";
    let file = "core/src/main/scala/cs320/Banned.scala";
    project.assert_check_shows_ban(file, banned, "mutable data is banned");
}

#[test]
#[ignore = "needs sbt and PowerShell"]
fn the_manual_works_in_a_project_like_that_of_cose212() {
    let project = Project::new("cose212", "In COSE212's template", Shell::Power);
    project.assert_passes_check();

    let dynamic = |line: &str| line.replace("--lang fvae", "--lang fvae:dynamic");
    project.run(&dynamic(&project.write_adapter), "").ok();
    let report = project.run(&as_json(&dynamic(&project.check)), "static,kind").text;
    assert_named(&report, &[["statically scoped", ""], ["another kind of error", ""]]);

    // The project's own two tests, the pasted lines, and PlkitSpec.
    let cases = project.paste_suite("fvae", "src/test/scala/kuplrg/Spec.scala");
    project.run(&project.write_suite, "").ok();
    project.run(&project.test, "").ok();
    let details = || fs::read_to_string(project.path("test-detail")).unwrap();
    let all_pass = format!("succeeded {}, failed 0", 2 + 2 * cases);
    assert!(details().contains(&all_pass), "{}", details());

    let log = project.run(r#"sbt "testOnly kuplrg.PlkitSpec""#, "hang").text;
    assert!(log.contains("[plkit] FAILED") && log.contains("no answer within 5 seconds"), "{log}");
    let one_fails = format!("succeeded {}, failed 1", cases - 1);
    assert!(details().contains(&one_fails), "{}", details());

    let banned = "package kuplrg\ndef banned = try 1 finally ()\n";
    project.assert_check_shows_ban("src/main/scala/kuplrg/Banned.scala", banned, "try is banned");
}

#[test]
fn an_adapter_has_the_commands_of_the_manual_in_its_header() {
    for (lang, heading) in [("fvae", "In COSE212's template"), ("xfiber", "In CS320's template")] {
        let [write_adapter, compile, check, ..] = &commands_under(heading)[..] else { panic!() };
        let (_, path) = write_adapter.split_once("--output ").unwrap();
        let adapter = plkit(&["adapter", "scala", "--lang", lang]).ok();
        for line in [path, compile, check] {
            assert!(adapter.contains(&format!("//   {line}\n")), "{lang} lacks {line}");
        }
        assert!(!adapter.contains('$'), "{adapter}");
    }
}
