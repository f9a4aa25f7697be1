//! A child process that cannot block us, and that dies with everything it started.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::process::{Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use process_wrap::std::{ChildWrapper, CommandWrap};

use super::complaints::Complaints;

/// The bytes of a line. A longer one comes in pieces.
pub(super) const LONGEST_LINE: usize = 1 << 20;

pub(super) struct Child {
    process: Box<dyn ChildWrapper>,
    input: Option<Sender<String>>,
    output: Receiver<String>,
    complaints: Arc<Mutex<Complaints>>,
    listener: JoinHandle<()>,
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

        let ((input, lines), stdin) = (mpsc::channel::<String>(), process.stdin().take());
        thread::spawn(move || {
            stdin.map(|mut to| lines.iter().try_for_each(|line| to.write_all(line.as_bytes())))
        });

        // The channel is bounded, so a flood waits in the child and not in our memory.
        let (sender, output) = mpsc::sync_channel(16);
        listen(process.stdout().take(), move |line| sender.send(line).is_ok());

        let complaints = Arc::new(Mutex::new(Complaints::default()));
        let kept = Arc::clone(&complaints);
        let listener = listen(process.stderr().take(), move |line| {
            kept.lock().map(|mut kept| kept.hear(&line)).is_ok()
        });
        Ok(Self { process, input: Some(input), output, complaints, listener })
    }

    /// Sends a line. If the child is gone, the end of its output says so.
    pub(super) fn say(&self, line: &str) {
        let _ = self.input.as_ref().map(|input| input.send(format!("{line}\n")));
    }

    /// Forgets the standard error so far, which belongs to a program that has been answered.
    pub(super) fn forget_complaints(&self) {
        if let Ok(mut complaints) = self.complaints.lock() {
            *complaints = Complaints::default();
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

    /// Ends the child and whatever it started, and gives what it wrote to standard error.
    pub(super) fn finish(&mut self) -> Complaints {
        self.kill();
        // A process that left the group could keep the pipe open for ever.
        for _ in (0..500).take_while(|_| !self.listener.is_finished()) {
            thread::sleep(Duration::from_micros(200));
        }
        self.complaints.lock().map(|it| it.clone()).unwrap_or_default()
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

/// Hands each line of `stream` to `take`, until either has had enough.
fn listen(
    stream: Option<impl Read + Send + 'static>,
    mut take: impl FnMut(String) -> bool + Send + 'static,
) -> JoinHandle<()> {
    thread::spawn(move || {
        let (Some(mut stream), mut line) = (stream.map(BufReader::new), Vec::new()) else { return };
        while let Ok(1..) = stream.by_ref().take(LONGEST_LINE as u64).read_until(b'\n', &mut line)
            && take(String::from_utf8_lossy(&line).into_owned())
        {
            line.clear();
        }
    })
}
