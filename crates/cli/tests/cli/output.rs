//! The flag `--output`.

use std::fs;

use crate::support::{SAMPLE, plkit};

#[test]
fn the_file_has_what_standard_output_would_have() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("result");
    let program = ["--lang", "bfae", "-e", SAMPLE];
    for command in [
        vec!["adapter", "scala", "--lang", "fiber"],
        vec!["adapter", "python", "--lang", "fiber"],
        vec!["gen", "--lang", "fvae", "--count", "3"],
        vec!["gen", "--lang", "fvae", "--count", "3", "--format", "scalatest"],
        vec!["completions", "powershell"],
        vec!["compare", "-e", SAMPLE],
        [&["parse"][..], &program].concat(),
        [&["scope"][..], &program].concat(),
        [&["derive"][..], &program].concat(),
        [&["trace", "--format", "html"][..], &program].concat(),
    ] {
        let printed = plkit(&[&command[..], &["--output", file.to_str().unwrap()]].concat()).ok();
        assert_eq!(printed, "", "{command:?}");
        assert_eq!(fs::read_to_string(&file).unwrap(), plkit(&command).ok(), "{command:?}");
    }
}

#[test]
fn the_extension_chooses_the_format_unless_a_flag_does() {
    let folder = tempfile::tempdir().unwrap();
    let written = |name: &str, flags: &[&str]| {
        let file = folder.path().join(name);
        let derive = ["derive", "--lang", "fvae", "-e", "1", "--output", file.to_str().unwrap()];
        plkit(&[&derive, flags].concat()).ok();
        fs::read_to_string(file).unwrap()
    };
    assert!(written("a.tex", &[]).contains(r"\begin{document}"));
    assert!(written("a.HTML", &[]).contains("<html"));
    assert!(written("a.htm", &[]).contains("<html"));
    assert!(written("a.json", &[]).starts_with('{'));
    assert!(written("b.tex", &["--format", "text"]).starts_with("[Num]"));
}

#[test]
fn nothing_is_lost_when_a_command_fails() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("program.fvae");
    let path = file.to_str().unwrap();
    fs::write(&file, "1 + 2").unwrap();
    plkit(&["derive", path, "--output", path]).fails(2, "would replace the program");
    plkit(&["parse", "--lang", "fvae", "-e", "1 +", "--output", path]).fails(3, "syntax error");
    plkit(&["adapter", "scala", "--lang", "lazyrec", "--output", path]).fails(2, "template");
    assert_eq!(fs::read_to_string(&file).unwrap(), "1 + 2");
}

#[test]
fn code_is_replaced_only_if_plkit_wrote_it() {
    let folder = tempfile::tempdir().unwrap();
    for (name, command) in [
        ("mine.py", ["adapter", "python"].as_slice()),
        ("Implementation.scala", &["adapter", "scala"]),
        ("Spec.scala", &["gen", "--count", "2", "--format", "scalatest"]),
    ] {
        let file = folder.path().join(name);
        let write =
            || plkit(&[command, &["--lang", "fvae", "--output", file.to_str().unwrap()]].concat());
        fs::write(&file, "my homework").unwrap();
        write().fails(2, "would replace your code");
        assert_eq!(fs::read_to_string(&file).unwrap(), "my homework");

        fs::remove_file(&file).unwrap();
        write().ok();
        let text = fs::read_to_string(&file).unwrap();
        fs::write(&file, Vec::from_iter(text.encode_utf16().flat_map(u16::to_le_bytes))).unwrap();
        write().ok();
        assert_eq!(fs::read_to_string(&file).unwrap(), text);
    }
}

#[test]
fn a_missing_folder_is_named() {
    let adapter = ["adapter", "scala", "--lang", "fvae", "--output", "no/such/Adapter.scala"];
    plkit(&adapter).fails(2, "there is no folder no/such");
}
