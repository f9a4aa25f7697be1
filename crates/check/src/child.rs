//! A child process that cannot block us, and that dies with everything it started.

use std::io::{self, Read, Write};
use std::process::{Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use process_wrap::std::{ChildWrapper, CommandWrap};

const CHUNK: usize = 1 << 16;
/// The bytes of standard error that are kept.
const COMPLAINTS: usize = 1 << 12;

pub(crate) struct Child {
    process: Box<dyn ChildWrapper>,
    input: Option<Sender<String>>,
    output: Receiver<Vec<u8>>,
    complaints: Arc<Mutex<Vec<u8>>>,
    listener: JoinHandle<()>,
}

/// What waiting for a child's output gave.
pub(crate) enum Heard {
    Bytes(Vec<u8>),
    Nothing,
    End,
}

impl Child {
    pub(crate) fn start(mut command: Command) -> io::Result<Self> {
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
        let (sender, output) = mpsc::sync_channel(2);
        listen(process.stdout().take(), move |bytes| sender.send(bytes.to_vec()).is_ok());

        let complaints = Arc::new(Mutex::new(Vec::new()));
        let kept = Arc::clone(&complaints);
        let listener = listen(process.stderr().take(), move |bytes| {
            let Ok(mut kept) = kept.lock() else { return false };
            kept.extend(bytes);
            let excess = kept.len().saturating_sub(COMPLAINTS);
            kept.drain(..excess);
            true
        });
        Ok(Self { process, input: Some(input), output, complaints, listener })
    }

    /// Sends a line. If the child is gone, the end of its output says so.
    pub(crate) fn say(&self, line: &str) {
        let _ = self.input.as_ref().map(|input| input.send(format!("{line}\n")));
    }

    /// Forgets the standard error so far, which belongs to a program that has been answered.
    pub(crate) fn forget_complaints(&self) {
        if let Ok(mut complaints) = self.complaints.lock() {
            complaints.clear();
        }
    }

    pub(crate) fn close_input(&mut self) {
        self.input = None;
    }

    pub(crate) fn hear(&self, wait: Duration) -> Heard {
        match self.output.recv_timeout(wait) {
            Ok(bytes) => Heard::Bytes(bytes),
            Err(RecvTimeoutError::Timeout) => Heard::Nothing,
            Err(RecvTimeoutError::Disconnected) => Heard::End,
        }
    }

    pub(crate) fn status(&mut self) -> Option<ExitStatus> {
        self.process.try_wait().ok().flatten()
    }

    /// Ends the child and whatever it started, and gives the end of its standard error.
    pub(crate) fn finish(&mut self) -> String {
        self.kill();
        // A process that left the group could keep the pipe open for ever.
        for _ in (0..500).take_while(|_| !self.listener.is_finished()) {
            thread::sleep(Duration::from_micros(200));
        }
        self.complaints
            .lock()
            .map(|it| String::from_utf8_lossy(&it).into_owned())
            .unwrap_or_default()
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

/// Hands what comes from `stream` to `take`, until either has had enough.
fn listen(
    stream: Option<impl Read + Send + 'static>,
    mut take: impl FnMut(&[u8]) -> bool + Send + 'static,
) -> JoinHandle<()> {
    thread::spawn(move || {
        let (Some(mut stream), mut buffer) = (stream, vec![0; CHUNK]) else { return };
        while let Ok(length @ 1..) = stream.read(&mut buffer)
            && take(&buffer[..length])
        {}
    })
}
