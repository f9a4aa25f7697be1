//! An interpreter that is another program.

use std::ffi::{OsStr, OsString};
use std::process::{Command, ExitStatus};
use std::time::{Duration, Instant};
use std::{fs, io, thread};

use plkit_diagnostics::{Cancel, brief, shorten};
use tempfile::TempDir;

use crate::child::{Child, Heard};
use crate::{Answer, Implementation};

const PLACEHOLDER: &str = "{}";
const LONGEST_ANSWER: usize = 1 << 20;
/// How often to look at the clock and the cancel handle, and how long to wait for a second line.
const TICK: Duration = Duration::from_millis(10);

/// A command under test.
///
/// It stays alive, reads one program on each line, and answers with one line each. If `{}` is
/// among its words, it instead runs once for each program, with the path of a file in that place.
/// After a crash, a hang or a flood it is started afresh. Dropping this ends it.
pub struct External {
    program: OsString,
    arguments: Vec<OsString>,
    /// The folder and the path of the program's file, if there is one process for each.
    file: Option<(TempDir, OsString)>,
    running: Option<Child>,
    timeout: Duration,
    slowest: Duration,
    cancel: Cancel,
}

impl External {
    /// Starts `program` with `arguments`, to see that it can be. A file gets `extension`.
    pub fn start(
        program: impl Into<OsString>,
        arguments: impl IntoIterator<Item: Into<OsString>>,
        extension: &str,
    ) -> io::Result<Self> {
        let mut external = Self {
            program: program.into(),
            arguments: arguments.into_iter().map(Into::into).collect(),
            file: None,
            running: None,
            timeout: Duration::from_secs(10),
            slowest: Duration::ZERO,
            cancel: Cancel::new(),
        };
        if external.arguments.iter().any(|word| word.to_string_lossy().contains(PLACEHOLDER)) {
            let folder = tempfile::tempdir()?;
            let path = folder.path().join("program").with_extension(extension);
            fs::write(&path, "")?;
            external.file = Some((folder, path.into()));
        }
        external.running = Some(external.spawn()?).filter(|_| external.file.is_none());
        Ok(external)
    }

    /// Sets how long one answer may take, start-up included. The default is 10 seconds.
    pub fn with_timeout(self, timeout: Duration) -> Self {
        Self { timeout, ..self }
    }

    /// Stops waiting for an answer when `cancel` is used.
    pub fn with_cancel(self, cancel: Cancel) -> Self {
        Self { cancel, ..self }
    }

    fn spawn(&self) -> io::Result<Child> {
        let fill = |word: &OsString| match (&self.file, word.to_str()) {
            (Some((_, path)), Some(word)) => {
                Vec::from_iter(word.split(PLACEHOLDER).map(OsStr::new)).join(path.as_os_str())
            }
            _ => word.clone(),
        };
        let mut command = Command::new(&self.program);
        command.args(self.arguments.iter().map(fill));
        Child::start(command)
    }

    /// Each `Err` here and below is an answer after which the child cannot be used again.
    fn ask(&mut self, source: &str, started: Instant) -> Result<Answer, Answer> {
        let cannot_start = |error: io::Error| Answer::Crash(format!("cannot start: {error}"));
        if let Some((_, path)) = &self.file {
            fs::write(path, format!("{source}\n")).map_err(cannot_start)?;
            let mut child = self.spawn().map_err(cannot_start)?;
            child.close_input();
            let (output, status) = self.collect(&mut child, started, false)?;
            return exit_answer(&output, status, &mut child);
        }
        let mut child =
            self.running.take().map_or_else(|| self.spawn().map_err(cannot_start), Ok)?;
        child.say(source);
        let (output, status) = self.collect(&mut child, started, true)?;
        if let Some(status) = status {
            let ending = describe(status, &child.finish());
            return Err(Answer::Crash(format!("it ended without answering; {ending}")));
        }
        let answer = one_line(&output)?;
        child.forget_complaints();
        self.running = Some(child);
        Ok(answer)
    }

    /// The child's output up to its end or, if `a_line` is enough, up to the end of a line.
    fn collect(
        &self,
        child: &mut Child,
        started: Instant,
        a_line: bool,
    ) -> Result<(String, Option<ExitStatus>), Answer> {
        let (mut output, mut status) = (Vec::new(), None);
        while !(a_line && output.contains(&b'\n')) && status.is_none() {
            if self.cancel.is_cancelled() {
                return Err(Answer::Inconclusive);
            } else if output.len() > LONGEST_ANSWER {
                return Err(flood(&String::from_utf8_lossy(&output)));
            } else if started.elapsed() > self.timeout {
                return Err(Answer::Hang);
            }
            // All that it wrote before it ended is heard after this.
            let ended = child.status();
            match child.hear(TICK) {
                Heard::Bytes(bytes) => output.extend(bytes),
                Heard::End if ended.is_none() => thread::sleep(TICK / 50),
                Heard::End | Heard::Nothing => status = ended,
            }
        }
        Ok((String::from_utf8_lossy(&output).into_owned(), status))
    }
}

impl Implementation for External {
    fn answer(&mut self, source: &str) -> Answer {
        let started = Instant::now();
        let answer = self.ask(source, started).unwrap_or_else(|broken| broken);
        if answer == Answer::Hang {
            // Shrinking will meet many more hangs. By now we know how long an answer takes.
            self.timeout = self.timeout.min((self.slowest * 5).max(TICK * 50));
        } else {
            self.slowest = self.slowest.max(started.elapsed());
        }
        answer
    }

    /// A wrong answer may be the first of several lines, which would spoil all later answers.
    fn confirm(&mut self, answer: Answer) -> Answer {
        match self.running.as_ref().map(|child| child.hear(TICK * 2)) {
            Some(Heard::Bytes(more)) if !more.trim_ascii().is_empty() => {
                self.running = None;
                flood(&answer.to_string())
            }
            _ => answer,
        }
    }

    fn restart(&mut self) {
        self.running = None;
    }
}

fn flood(output: &str) -> Answer {
    Answer::Flood(brief(output.trim_start().lines().next().unwrap_or_default()))
}

fn one_line(output: &str) -> Result<Answer, Answer> {
    if output.trim().contains('\n') { Err(flood(output)) } else { Ok(Answer::from_line(output)) }
}

/// The answer of a process that ran one program. With a failure status, it is an error.
fn exit_answer(
    output: &str,
    status: Option<ExitStatus>,
    child: &mut Child,
) -> Result<Answer, Answer> {
    let Some(status) = status.filter(|status| !status.success()) else { return one_line(output) };
    let complaints = child.finish();
    let first_lines =
        [output, &complaints].map(|text| Answer::from_line(text.lines().next().unwrap_or("")));
    let error = first_lines.into_iter().find(|answer| matches!(answer, Answer::Error(_)));
    if status.code().is_none_or(is_crash) {
        return Err(Answer::Crash(describe(status, &complaints)));
    }
    Ok(error.unwrap_or_else(|| Answer::Failure(describe(status, &complaints))))
}

/// Whether an exit code stands for a fault. Windows has no signals, and gives the code of the
/// exception. A shell gives 128 plus the signal that ended its command.
fn is_crash(code: i32) -> bool {
    const FATAL_SIGNALS: [i32; 6] = [4, 6, 7, 8, 9, 11];
    matches!(code.cast_unsigned() >> 28, 0x8 | 0xC)
        || FATAL_SIGNALS.iter().any(|signal| code == 128 + signal)
}

fn describe(status: ExitStatus, complaints: &str) -> String {
    match complaints.lines().rfind(|line| !line.trim().is_empty()) {
        Some(last) => format!("{status}; its last words: {}", shorten(last.trim(), 200)),
        None => status.to_string(),
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn an_exception_of_windows_is_a_crash_and_a_failure_status_is_not() {
        let (access_violation, stack_overflow, abort) = (0xC000_0005_u32, 0xC000_00FD, 0xC000_0409);
        assert!(
            [access_violation, stack_overflow, abort]
                .map(u32::cast_signed)
                .into_iter()
                .all(super::is_crash)
        );
        assert!(![1, 2, 101, 255, -1].into_iter().any(super::is_crash));
    }
}
