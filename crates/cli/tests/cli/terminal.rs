//! The command on a pseudo-terminal.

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
