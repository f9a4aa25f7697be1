//! The signals that ask a command to stop.

use std::io;
use std::sync::{Arc, atomic::AtomicBool};

use plkit::Cancel;
use signal_hook::consts::{SIGINT, SIGTERM};

#[cfg(unix)]
const ENDING_SIGNALS: &[i32] = &[SIGINT, SIGTERM, signal_hook::consts::SIGHUP];
#[cfg(not(unix))]
const ENDING_SIGNALS: &[i32] = &[SIGINT, SIGTERM];

/// A handle that any of `signals` uses, in place of ending the process.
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

/// Asking the system takes `unsafe`. But a child inherits the signals that its parent ignores, so a
/// shell survives sending itself just those.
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
