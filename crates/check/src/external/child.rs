//! A child process that cannot block us, and that dies with everything it started.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::process::{Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use process_wrap::std::{ChildWrapper, CommandWrap};

use super::connection::PrintedLines;
use super::error_output::ErrorOutput;

/// The bytes of a line. A longer one comes in pieces.
pub(super) const LONGEST_LINE: usize = 1 << 20;

pub(super) struct Child {
    process: Box<dyn ChildWrapper>,
    input: Option<Sender<String>>,
    output: Receiver<String>,
    error_output: Arc<Mutex<ErrorOutput>>,
    printed: Arc<Mutex<PrintedLines>>,
    /// The threads that read standard output and standard error.
    listeners: [JoinHandle<()>; 2],
}

/// What waiting for a child's output gave.
pub(super) enum Heard {
    Line(String),
    Nothing,
    End,
}

impl Child {
    pub(super) fn start(mut command: Command) -> io::Result<Self> {
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut command = CommandWrap::from(command);
        #[cfg(unix)]
        command.wrap(process_wrap::std::ProcessGroup::leader());
        #[cfg(windows)]
        command.wrap(process_wrap::std::JobObject);
        let mut process = command.spawn()?;

        let (input, lines) = mpsc::channel::<String>();
        let stdin = process.stdin().take();
        thread::spawn(move || {
            stdin.map(|mut to| lines.iter().try_for_each(|line| to.write_all(line.as_bytes())))
        });

        // The channel is bounded, so a flood waits in the child and not in our memory.
        let (sender, output) = mpsc::sync_channel(16);
        let printed = Arc::default();
        let output_listener =
            listen(process.stdout().take(), &printed, move |line| sender.send(line).is_ok());

        let error_output = Arc::new(Mutex::new(ErrorOutput::default()));
        let kept = Arc::clone(&error_output);
        let error_listener = listen(process.stderr().take(), &printed, move |line| {
            kept.lock().map(|mut kept| kept.hear(&line)).is_ok()
        });
        let listeners = [output_listener, error_listener];
        Ok(Self { process, input: Some(input), output, error_output, printed, listeners })
    }

    /// Sends a line. If the child is gone, the end of its output says so.
    pub(super) fn say(&self, line: &str) {
        let _ = self.input.as_ref().map(|input| input.send(format!("{line}\n")));
    }

    /// Forgets the standard error so far, which belongs to a program that has been answered.
    pub(super) fn forget_error_output(&self) {
        if let Ok(mut error_output) = self.error_output.lock() {
            *error_output = ErrorOutput::default();
        }
    }

    pub(super) fn close_input(&mut self) {
        self.input = None;
    }

    pub(super) fn hear(&self, wait: Duration) -> Heard {
        match self.output.recv_timeout(wait) {
            Ok(line) => Heard::Line(line),
            Err(RecvTimeoutError::Timeout) => Heard::Nothing,
            Err(RecvTimeoutError::Disconnected) => Heard::End,
        }
    }

    pub(super) fn status(&mut self) -> Option<ExitStatus> {
        self.process.try_wait().ok().flatten()
    }

    /// Whether a signal has suspended it.
    #[cfg(unix)]
    pub(super) fn is_stopped(&self) -> bool {
        use rustix::process::{Pid, WaitId, WaitIdOptions, waitid};

        let Some(pid) = Pid::from_raw(self.process.id().cast_signed()) else { return false };
        let options = WaitIdOptions::STOPPED | WaitIdOptions::NOHANG | WaitIdOptions::NOWAIT;
        matches!(waitid(WaitId::Pid(pid), options), Ok(Some(status)) if status.stopped())
    }

    #[cfg(not(unix))]
    pub(super) fn is_stopped(&self) -> bool {
        false
    }

    pub(super) fn printed(&self) -> PrintedLines {
        self.printed.lock().map(|printed| printed.clone()).unwrap_or_default()
    }

    /// Ends the child and whatever it started, and gives what it wrote to standard error.
    pub(super) fn finish(&mut self) -> ErrorOutput {
        self.kill();
        // A process that left the group could keep the pipe open for ever.
        let has_read_all = || self.listeners.iter().all(JoinHandle::is_finished);
        for _ in (0..500).take_while(|_| !has_read_all()) {
            thread::sleep(Duration::from_micros(200));
        }
        self.error_output.lock().map(|lines| lines.clone()).unwrap_or_default()
    }

    fn kill(&mut self) {
        // Either fails only if all are gone already.
        let _ = self.process.start_kill();
        let _ = self.process.wait();
    }
}

impl Drop for Child {
    fn drop(&mut self) {
        self.kill();
    }
}

/// Adds each line of `stream` to `printed` and hands it to `take`, until the stream ends or `take`
/// gives `false`.
fn listen(
    stream: Option<impl Read + Send + 'static>,
    printed: &Arc<Mutex<PrintedLines>>,
    mut take: impl FnMut(String) -> bool + Send + 'static,
) -> JoinHandle<()> {
    let printed = Arc::clone(printed);
    thread::spawn(move || {
        let Some(mut stream) = stream.map(BufReader::new) else { return };
        let mut bytes = Vec::new();
        while let Ok(1..) = stream.by_ref().take(LONGEST_LINE as u64).read_until(b'\n', &mut bytes)
        {
            let line = String::from_utf8_lossy(&bytes).into_owned();
            if let Ok(mut printed) = printed.lock() {
                printed.push(&line);
            }
            if !take(line) {
                break;
            }
            bytes.clear();
        }
    })
}
