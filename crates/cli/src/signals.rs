//! The signals that ask a command to stop.

use std::io;
use std::sync::{Arc, atomic::AtomicBool};

use plkit::Cancel;
use signal_hook::consts::{SIGINT, SIGTERM};

#[cfg(unix)]
const ENDING_SIGNALS: &[i32] = &[SIGINT, SIGTERM, signal_hook::consts::SIGHUP];
#[cfg(not(unix))]
const ENDING_SIGNALS: &[i32] = &[SIGINT, SIGTERM];

/// Makes each of `signals` cancel the returned handle, and not end the process.
pub(crate) fn cancel_on(signals: &[i32]) -> io::Result<Cancel> {
    let flag = Arc::new(AtomicBool::new(false));
    for signal in signals {
        signal_hook::flag::register(*signal, Arc::clone(&flag))?;
    }
    Ok(flag.into())
}

/// A handle for the signals that would end this process. A signal that it was told to ignore, as
/// `nohup` tells it for a hang-up, stays ignored.
pub(crate) fn cancel_on_ending_signals() -> io::Result<Cancel> {
    let mut signals = ENDING_SIGNALS.to_vec();
    signals.retain(|signal| !is_ignored(*signal));
    cancel_on(&signals)
}

/// Whether this process was started with `signal` ignored.
///
/// The system call that tells this needs `unsafe`. But a child process ignores what its parent
/// ignores. So this starts a shell that sends the signal to itself, and sees whether it survives.
#[cfg(unix)]
fn is_ignored(signal: i32) -> bool {
    let mut shell = std::process::Command::new("/bin/sh");
    shell.args(["-c", &format!("kill -{signal} $$")]);
    shell.output().is_ok_and(|output| output.status.success())
}

#[cfg(not(unix))]
fn is_ignored(_: i32) -> bool {
    false
}
