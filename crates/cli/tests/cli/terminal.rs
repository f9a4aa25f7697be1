//! The command on a pseudo-terminal.

use std::io::Write;
use std::path::Path;
use std::process::Command;

use rexpect::session::{PtySession, spawn_command};

use crate::support::PLKIT;

fn start(args: &[&str], state: &Path, no_color: &str) -> PtySession {
    let mut command = Command::new(PLKIT);
    command.args(args).env("TERM", "xterm").env("XDG_STATE_HOME", state).env("NO_COLOR", no_color);
    spawn_command(command, Some(60_000)).unwrap()
}

/// Types `keys` once the editor is listening, which it shows by asking for bracketed paste.
fn answer(repl: &mut PtySession, keys: &str) {
    repl.exp_string("\x1b[?2004h").unwrap();
    repl.send(keys).unwrap();
    repl.flush().unwrap();
}

#[test]
fn the_repl_edits_highlights_remembers_and_survives_ctrl_c() {
    let state = tempfile::tempdir().unwrap();
    let mut repl = start(&["repl"], state.path(), "");
    answer(&mut repl, "val n =\r");
    repl.exp_string("\x1b[1;35mval").unwrap();
    answer(&mut repl, "2 * 21\x01\x04\x31\r");
    repl.exp_string("n = 21").unwrap();

    answer(&mut repl, "def f() = f(); f()\r");
    repl.exp_string("\x1b[?2004l").unwrap();
    std::thread::sleep(std::time::Duration::from_millis(500));
    repl.send_control('c').unwrap();
    repl.exp_string("the run was cancelled").unwrap();

    answer(&mut repl, "n * 2\r");
    repl.exp_string("42\r\n").unwrap();
    answer(&mut repl, "\x04");
    repl.exp_eof().unwrap();

    let mut again = start(&["repl", "--lang", "fvae"], state.path(), "1");
    answer(&mut again, "\x1b[A\x01val n = 500; \r");
    again.exp_string("1000\r\n").unwrap();
}

#[test]
fn colour_and_progress_appear_on_a_terminal_and_no_color_is_respected() {
    let state = tempfile::tempdir().unwrap();
    let output = |args: &[&str], no_color| start(args, state.path(), no_color).exp_eof().unwrap();
    let failing = ["run", "--lang", "fvae", "-e", "x"];
    assert!(output(&failing, "").contains("\x1b[1;31merror"));
    assert!(!output(&failing, "1").contains('\x1b'));
    let check =
        ["check", "--lang", "fvae", "--count", "200", "--", PLKIT, "serve", "--lang", "fvae"];
    assert!(output(&check, "").contains("/200 programs"));
}

/// All that the REPL shows for `keys`, which end in a command to leave.
fn shown_for(lang: &str, keys: &str) -> String {
    let state = tempfile::tempdir().unwrap();
    let mut repl = start(&["repl", "--lang", lang], state.path(), "1");
    answer(&mut repl, keys);
    repl.exp_eof().unwrap()
}

#[test]
fn a_paste_does_what_typing_its_lines_would_unless_it_is_one_program() {
    let plain = shown_for("fiber", "val x = 20\rval y = 22\rx + y\r:quit\r");
    assert!(plain.contains("42\r\n"), "{plain}");
    for (lang, paste, result) in [
        ("fiber", "val x = 20\rval y = 22\rx + y", "42\r\n"),
        ("fiber", "val x = 50\r\n:lang bfae\r\nBox(x).get +\r\n-8\r\n", "42\r\n"),
        ("fiber", "val x = 50;\r\rx\r- 8", "42\r\n"),
        ("lazyrec", "sq = n -> mult n n\rsq 4", "16\r\n"),
        ("lazyrec", "  sq = n -> mult n n\r  sq 4", "16\r\n"),
        ("lazyrec", "{sq = n -> mult n n}\rsq\r5", "25\r\n"),
    ] {
        let shown = shown_for(lang, &format!("\x1b[200~{paste}\x1b[201~\r:quit\r"));
        assert!(shown.contains(result) && !shown.contains("error"), "{paste}: {shown}");
    }
}

#[test]
fn tab_completes_names_and_commands() {
    let shown = shown_for("fiber", "val answer = 21\r2 * ans\t\r:res\t\r:quit\r");
    assert!(shown.contains("42\r\n") && shown.contains("nothing is defined"), "{shown}");
}

#[test]
fn a_byte_that_is_no_text_loses_no_definition() {
    let state = tempfile::tempdir().unwrap();
    let mut repl = start(&["repl"], state.path(), "1");
    answer(&mut repl, "val n = 21\r");
    answer(&mut repl, "");
    let paste = [b"\x1b[200~// caf\xff\r", &b"val n = 0\r".repeat(300)[..], b"\x1b[201~"].concat();
    repl.process().get_file_handle().unwrap().write_all(&paste).unwrap();
    repl.exp_string("not UTF-8").unwrap();
    answer(&mut repl, "n * 2\r");
    repl.exp_string("42\r\n").unwrap();
}

#[test]
fn an_empty_state_folder_means_the_usual_one() {
    let (home, work) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    let mut command = Command::new(PLKIT);
    command.arg("repl").current_dir(work.path()).env("TERM", "xterm");
    command.env("HOME", home.path()).env("XDG_STATE_HOME", "");
    let mut repl = spawn_command(command, Some(60_000)).unwrap();
    answer(&mut repl, "1\r:quit\r");
    repl.exp_eof().unwrap();
    assert!(home.path().join(".local/state/plkit/history").exists());
    assert_eq!(std::fs::read_dir(work.path()).unwrap().count(), 0);
}
