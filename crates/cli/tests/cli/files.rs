use std::fs;
use std::process::{Command, Stdio};

use crate::support::{PLKIT, plkit, plkit_with_input};

fn utf_16(text: &str) -> Vec<u8> {
    format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect()
}

#[test]
fn paths_and_encodings_do_not_matter() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("과제 1.FIBER");
    fs::write(&path, utf_16("// 한글\r\n6 * 7")).unwrap();
    assert_eq!(plkit(&["run", path.to_str().unwrap()]).ok(), "42\n");
    assert_eq!(plkit_with_input(&["run", "--lang", "fvae", "-"], utf_16("6 * 7")).ok(), "42\n");

    let unmarked = &utf_16("1\n2\n")[2..];
    assert_eq!(plkit_with_input(&["serve", "--lang", "fvae"], unmarked).ok(), "1\n2\n");

    let case = r#"{"name": "한", "lang": "FVAE", "source": "6 * 7", "value": "42"}"#;
    for cases in
        [format!("{case}\r\n\r\n{case}"), format!("{case}\r{case}").replace(", ", ",\u{a0}")]
    {
        assert_eq!(plkit_with_input(&["test", "-"], utf_16(&cases)).ok(), "2 passed, 0 failed\n");
    }
}

#[test]
fn an_unreadable_file_gets_a_message_that_names_the_cause() {
    let folder = tempfile::tempdir().unwrap();
    let run = |name: &str, content: &[u8]| {
        let path = folder.path().join(name);
        fs::write(&path, content).unwrap();
        plkit(&["run", "--max-source", "1", path.to_str().unwrap()])
    };
    run("empty.fvae", b"").fails(3, "the program is empty");
    run("image.fvae", b"\x89PNG\0\0\0\0\x01").fails(2, "binary file");
    run("notes.txt", b"1").fails(2, "unknown extension .txt");
    run("large.fvae", &[b' '; (1 << 20) + 1]).fails(4, "limit exceeded");
    plkit(&["run", "specs"]).fails(2, "it is a folder");
    plkit(&["run", "missing\u{1b}.fvae"]).fails(2, "missing␛.fvae: no such file");
}

#[test]
fn a_closed_pipe_ends_the_command_quietly() {
    let long_list = "def f(n) = if (n == 0) Nil else n :: f(n - 1); f(100000)";
    let mut command = Command::new(PLKIT);
    command.args(["run", "--lang", "fiber", "-e", long_list]);
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]));
}
