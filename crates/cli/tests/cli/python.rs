//! The Python adapter, with the interpreter `students/fvae.py` and with tiny ones.

use std::fs;

use serde_json::json;
use tempfile::TempDir;

use crate::shell::{Printed, Shell, commands_under, page};
use crate::support::assert_named;

const ERROR_CLASS: &str = "class PLError(Exception): pass\n";

/// A student's folder, with the adapter in it.
struct Folder(TempDir);

impl Folder {
    fn new() -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        folder.run(&commands_under("In Python")[0], "").ok();
        folder
    }

    fn write(&self, name: &str, text: &str) {
        fs::write(self.0.path().join(name), text).unwrap();
    }

    fn run(&self, line: &str, mistakes: &str) -> Printed {
        Shell::Unix.run(line, self.0.path(), mistakes)
    }

    fn check(&self, file: &str) -> Printed {
        self.run(
            &format!("plkit check --lang fvae --count 300 -- python3 plkit_adapter.py {file}"),
            "",
        )
    }
}

fn interpreter() -> String {
    page("crates/cli/tests/students/fvae.py")
}

#[test]
#[ignore = "needs python3 and PowerShell"]
fn the_commands_of_the_manual_pass_a_correct_interpreter() {
    for shell in [Shell::Unix, Shell::Power] {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("my_interpreter.py"), interpreter()).unwrap();
        let mut printed = String::new();
        for line in commands_under("In Python") {
            printed += &shell.run(&line, folder.path(), "").ok();
        }
        assert!(printed.starts_with("No disagreement in 10000 programs"), "{printed}");
    }
}

#[test]
#[ignore = "needs python3"]
fn a_crash_is_told_from_an_error() {
    let folder = Folder::new();
    folder.write("my_interpreter.py", &interpreter());
    let check = "plkit check --lang fvae --json -- python3 plkit_adapter.py my_interpreter.py";
    assert_named(&folder.run(check, "lookup").text, &[["a free identifier", "KeyError"]]);
}

#[test]
#[ignore = "needs python3"]
fn a_file_may_have_the_name_of_a_standard_module() {
    let folder = Folder::new();
    for module in ["token", "tokenize", "threading", "pathlib", "typing"] {
        folder.write(&format!("{module}.py"), "IS_MINE = True\n");
    }
    let imports = "from token import IS_MINE\nfrom tokenize import IS_MINE\n";
    folder.write("mine.py", &format!("{imports}{}", interpreter()));
    folder.check("mine.py").ok();
}

#[test]
#[ignore = "needs python3"]
fn the_interpreter_may_be_in_a_file_of_any_name() {
    let folder = Folder::new();
    for name in ["hw1.v2.py", "hw-1 (copy).py", "과제.py", "token.py", "os.py", "HW.PY"] {
        folder.write(name, &interpreter());
        folder.check(&format!("'{name}'")).ok();
    }
}

#[test]
#[ignore = "needs python3"]
fn a_message_may_have_a_character_that_the_code_page_lacks() {
    let folder = Folder::new();
    let with_symbol = interpreter().replace("{tree}", "{tree} ∉ σ").replace("running", "∉");
    folder.write("mine.py", &with_symbol);
    let check = "plkit check --lang fvae --count 300 -- python3 plkit_adapter.py mine.py";
    folder.run(&format!("PYTHONIOENCODING=cp949 {check}"), "").ok();
}

#[test]
#[ignore = "needs python3"]
fn an_integer_may_have_any_number_of_digits() {
    let folder = Folder::new();
    folder.write("mine.py", &interpreter());
    let large = "9".repeat(5_000);
    let case = json!({"name": "large", "lang": "fvae", "source": large, "value": large});
    folder.write("cases.jsonl", &case.to_string());
    let report = folder.run("plkit test cases.jsonl -- python3 plkit_adapter.py mine.py", "");
    assert_eq!(report.ok(), "1 passed, 0 failed\n");
}

#[test]
#[ignore = "needs python3"]
fn a_call_of_exit_is_blamed_on_the_program_that_led_to_it() {
    let folder = Folder::new();
    let raise = r#"raise PLError(f"not a function: {left}")"#;
    folder.write("mine.py", &interpreter().replace(raise, "exit(1)"));
    let check = "plkit check --lang fvae --json -- python3 plkit_adapter.py mine.py";
    assert_named(&folder.run(check, "").text, &[["not a function", "SystemExit: 1 at mine.py"]]);
}

#[test]
#[ignore = "needs python3"]
fn a_file_that_cannot_be_imported_is_a_failed_connection() {
    let folder = Folder::new();
    for (code, words) in [
        ("print(input('> '))", "mine.py reads input when it is imported"),
        ("import sys; sys.exit(3)", "mine.py calls exit(3) when it is imported"),
        ("def run(:", "printed:\n    File \"mine.py\", line 2"),
        ("import sys; open(sys.argv[1])", "put that code under `if __name__"),
        ("class PLError: pass\ndef run(source): pass", "`class PLError(Exception)`"),
        ("def interp(source): pass", "mine.py must define `run`"),
    ] {
        folder.write("mine.py", &format!("{ERROR_CLASS}{code}\n"));
        let printed = folder.check("mine.py");
        assert!(printed.status == 2 && printed.text.contains(words), "{printed:?}");
    }
}
