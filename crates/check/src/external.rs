//! An interpreter that is another program.

mod child;
mod connection;
mod error_output;
mod pace;

use std::ffi::{OsStr, OsString};
use std::process::{Command, ExitStatus};
use std::time::{Duration, Instant};
use std::{fs, io, thread};

use plkit_diagnostics::{Cancel, brief, is_line_break};
use tempfile::TempDir;

use self::child::{Child, Heard, LONGEST_LINE};
pub use self::connection::ConnectionFailure;
use self::{connection::Cause, error_output::ErrorOutput, pace::Pace};
use crate::{Answer, Implementation};

const PLACEHOLDER: &str = "{}";
/// How often to look at the clock and the cancel handle.
const TICK: Duration = Duration::from_millis(10);
/// How long to wait for a line after a wrong answer, and after how many of them.
const SECOND_LINE: Duration = Duration::from_millis(25);
const SECOND_LOOKS: usize = 30;
/// The lines in which a process that runs one program may report an error.
const REPORT_LINES: usize = 10_000;
/// The line that asks a command to restart its interpreter, its answer, and the time for that.
const RESTART: &str = ":restart";
const RESTARTED: &str = ":restarted";
const TIME_TO_RESTART: Duration = Duration::from_secs(1);

/// A command under test.
///
/// It stays alive, reads one program on each line, and answers with one line each. A blank line is
/// no answer. If `{}` is among its words, it instead runs once for each program, with the path of a
/// file in that place. After a crash, a hang or a flood it is started afresh. Dropping this ends it.
///
/// ```no_run
/// use plkit_check::{External, Implementation};
///
/// let mut interpreter = External::start("python3", ["plkit_adapter.py", "mine.py"], "fvae")?;
/// println!("{}", interpreter.answer("1 + 2"));
/// # Ok::<(), std::io::Error>(())
/// ```
pub struct External {
    program: OsString,
    arguments: Vec<OsString>,
    prefix: String,
    error_kinds: &'static [&'static str],
    /// The folder and the path of the program's file, if there is one process for each.
    file: Option<(TempDir, OsString)>,
    /// The process, and how many answers it has given.
    running: Option<(Child, usize)>,
    /// Whether a process is known to start with an answer, and not with a banner.
    has_no_banner: bool,
    second_looks: usize,
    pace: Pace,
    cancel: Cancel,
    connection: Connection,
}

/// Whether the command has ever given an answer.
enum Connection {
    Untried,
    Failed(ConnectionFailure),
    Established,
}

/// What a child did next.
enum Next {
    Answered(String),
    Ended(ExitStatus),
}

impl External {
    /// Starts `program` with `arguments`, to check that it can be started. If it takes each program
    /// as a file, that file gets `extension`.
    ///
    /// # Errors
    ///
    /// Fails if the command cannot be started, or if no temporary folder can be made.
    pub fn start(
        program: impl Into<OsString>,
        arguments: impl IntoIterator<Item: Into<OsString>>,
        extension: &str,
    ) -> io::Result<Self> {
        Self::start_with_prefix(program, arguments, extension, "")
    }

    /// An interpreter that is a command, whose answers are only the lines that start with `prefix`. It finds
    /// that text in the environment variable `PLKIT_PREFIX`.
    ///
    /// # Errors
    ///
    /// Fails if the command cannot be started, or if no temporary folder can be made.
    pub fn start_with_prefix(
        program: impl Into<OsString>,
        arguments: impl IntoIterator<Item: Into<OsString>>,
        extension: &str,
        prefix: &str,
    ) -> io::Result<Self> {
        let mut external = Self {
            program: program.into(),
            arguments: arguments.into_iter().map(Into::into).collect(),
            prefix: prefix.into(),
            file: None,
            running: None,
            error_kinds: &[],
            has_no_banner: false,
            second_looks: SECOND_LOOKS,
            pace: Pace::new(Duration::from_secs(10)),
            cancel: Cancel::new(),
            connection: Connection::Untried,
        };
        if external.arguments.iter().any(|word| word.to_string_lossy().contains(PLACEHOLDER)) {
            let folder = tempfile::tempdir()?;
            let path = folder.path().join("program").with_extension(extension);
            fs::write(&path, "")?;
            external.file = Some((folder, path.into()));
        }
        external.running = Some((external.spawn()?, 0)).filter(|_| external.file.is_none());
        Ok(external)
    }

    /// Sets how long one answer may take. The default is 10 seconds. Starting up may take six times
    /// as long, and at least 10 seconds. After a hang the wait is shorter, until a
    /// [`restart`](Implementation::restart).
    pub fn with_timeout(self, timeout: Duration) -> Self {
        Self { pace: Pace::new(timeout), ..self }
    }

    /// Also reads the [kinds of error](plkit_semantics::Variant::error_kinds) that only its language has.
    pub fn with_error_kinds(mut self, error_kinds: &'static [&'static str]) -> Self {
        self.error_kinds = error_kinds;
        self
    }

    /// Stops waiting for an answer when `cancel` is used.
    pub fn with_cancel(self, cancel: Cancel) -> Self {
        Self { cancel, ..self }
    }

    /// Whether it has answered any program. If not, a hang is no fault of the interpreter's rules.
    pub fn has_answered(&self) -> bool {
        self.pace.has_answered()
    }

    /// Why it has not answered any program, if it was asked one. A process that runs one program
    /// and only exits with a failure status has not answered, although that counts as an error.
    pub fn connection_failure(&self) -> Option<&ConnectionFailure> {
        match &self.connection {
            Connection::Failed(failure) => Some(failure),
            Connection::Untried | Connection::Established => None,
        }
    }

    fn is_connected(&self) -> bool {
        matches!(self.connection, Connection::Established)
    }

    /// Ends `child`, which gave no answer. If none came before either, the connection has failed.
    fn note_missing_answer(&mut self, child: &mut Child, cause: Cause) {
        if !self.is_connected() {
            child.finish();
            let printed = child.printed();
            self.connection = Connection::Failed(ConnectionFailure { cause, printed });
        }
    }

    fn spawn(&self) -> io::Result<Child> {
        let fill = |word: &OsString| match (&self.file, word.to_str()) {
            (Some((_, path)), Some(word)) => {
                Vec::from_iter(word.split(PLACEHOLDER).map(OsStr::new)).join(path.as_os_str())
            }
            _ => word.clone(),
        };
        let mut command = Command::new(&self.program);
        command.args(self.arguments.iter().map(fill)).env("PLKIT_PREFIX", &self.prefix);
        Child::start(command)
    }

    /// Each `Err` here and below is an answer after which the interpreter must start afresh.
    fn converse(&mut self, source: &str) -> Result<Answer, Answer> {
        let started = Instant::now();
        let (mut child, answers) = match self.running.take() {
            Some(running) => running,
            None => (self.spawn().map_err(cannot_start)?, 0),
        };
        child.say(&on_one_line(source));
        let next = self.next(&mut child, started, self.pace.allowance(answers == 0));
        if matches!(next, Err(Answer::Hang)) {
            self.restart_or_end(child);
            return Err(Answer::Hang);
        }
        let line = match next? {
            Next::Answered(line) => line,
            Next::Ended(status) => {
                self.note_missing_answer(&mut child, Cause::Ended(status));
                let error_output = child.finish();
                return Err(Answer::Crash(format!("it ended with {status}{error_output}")));
            }
        };
        self.connection = Connection::Established;
        self.pace.answered(answers == 0, started.elapsed());
        if self.has_more(&child, Duration::ZERO) {
            return Err(flood(&line));
        }
        child.forget_error_output();
        self.has_no_banner |= answers > 0;
        self.running = Some((child, answers + 1));
        Ok(Answer::from_line_with(&line, self.error_kinds))
    }

    /// Keeps `child` if it is slow to start, as sbt is, and can restart its interpreter by itself.
    fn restart_or_end(&mut self, mut child: Child) {
        if !self.pace.is_slow_to_start() {
            return;
        }
        child.say(RESTART);
        let reply = self.next(&mut child, Instant::now(), TIME_TO_RESTART);
        if !matches!(reply, Ok(Next::Answered(line)) if line == RESTARTED) {
            return;
        }
        // Any answer shows that the new interpreter is ready.
        child.say("0");
        let answer = self.next(&mut child, Instant::now(), self.pace.to_start());
        if matches!(answer, Ok(Next::Answered(_))) {
            child.forget_error_output();
            self.running = Some((child, 1));
        }
    }

    fn run_once(&mut self, path: &OsStr, source: &str) -> Result<Answer, Answer> {
        let started = Instant::now();
        let mut answer = None::<String>;
        fs::write(path, format!("{source}\n")).map_err(cannot_start)?;
        let mut child = self.spawn().map_err(cannot_start)?;
        child.close_input();
        let mut lines = 0;
        let status = loop {
            match self.next(&mut child, started, self.pace.allowance(true))? {
                Next::Answered(line) if lines == REPORT_LINES => {
                    return Err(flood(&answer.unwrap_or(line)));
                }
                Next::Answered(line) => (lines, answer) = (lines + 1, answer.or(Some(line))),
                Next::Ended(status) => break status,
            }
        };
        self.pace.answered(true, started.elapsed());
        let outcome = match answer.unwrap_or_default() {
            line if !status.success() => {
                Ok(failure(&line, status, &child.finish(), self.error_kinds))
            }
            line if lines > 1 => Err(flood(&line)),
            line => Ok(Answer::from_line_with(&line, self.error_kinds)),
        };
        let has_said_nothing = status.success() && lines == 0;
        if has_said_nothing || matches!(outcome, Ok(Answer::Failure(_) | Answer::Crash(_))) {
            self.note_missing_answer(&mut child, Cause::Ended(status));
        } else {
            self.connection = Connection::Established;
        }
        outcome
    }

    /// Waits for the answer that has been due since `started`.
    fn next(
        &mut self,
        child: &mut Child,
        started: Instant,
        wait: Duration,
    ) -> Result<Next, Answer> {
        loop {
            if self.cancel.is_cancelled() {
                return Err(Answer::Inconclusive);
            } else if started.elapsed() > wait {
                self.note_missing_answer(child, Cause::TimedOut);
                return Err(Answer::Hang);
            } else if !self.is_connected() && child.is_stopped() {
                self.note_missing_answer(child, Cause::Stopped);
                return Err(Answer::Crash("it was stopped".into()));
            }
            // All that it wrote before it ended is heard after this.
            let ended = child.status();
            match (child.hear(TICK), ended) {
                (Heard::Line(line), _) => match self.answer_in(&line) {
                    Some(answer) if line.len() >= LONGEST_LINE => return Err(flood(answer)),
                    Some(answer) => return Ok(Next::Answered(answer.into())),
                    None => {}
                },
                (_, Some(status)) => return Ok(Next::Ended(status)),
                (Heard::End, None) => thread::sleep(TICK / 50),
                (Heard::Nothing, None) => {}
            }
        }
    }

    /// Whether an answer that nobody asked for comes within `wait`.
    fn has_more(&self, child: &Child, wait: Duration) -> bool {
        let started = Instant::now();
        while let Heard::Line(line) = child.hear(wait.saturating_sub(started.elapsed())) {
            match self.answer_in(&line) {
                Some(_) => return true,
                None if started.elapsed() > wait + TICK => break,
                None => {}
            }
        }
        false
    }

    fn answer_in<'l>(&self, line: &'l str) -> Option<&'l str> {
        let line = line.trim_start_matches('\u{feff}');
        line.strip_prefix(&self.prefix).map(str::trim).filter(|_| !line.trim().is_empty())
    }
}

impl Implementation for External {
    fn answer(&mut self, source: &str) -> Answer {
        let answer = match self.file.as_ref().map(|(_, path)| path.clone()) {
            Some(path) => self.run_once(&path, source),
            None => self.converse(source),
        };
        if answer == Err(Answer::Hang) {
            self.pace.set_hung(true);
        }
        answer.unwrap_or_else(|broken| broken)
    }

    /// A wrong answer may be the first of several lines, which would spoil all later answers.
    fn confirm(&mut self, answer: Answer) -> Answer {
        let Some((mut child, answers)) = self.running.take() else { return answer };
        let has_more = if matches!(answer, Answer::Value(_)) && !self.has_no_banner {
            // The true answer may come long after a banner, but it comes before the end.
            child.close_input();
            let next = self.next(&mut child, Instant::now(), self.pace.to_start());
            self.has_no_banner = !matches!(next, Ok(Next::Answered(_)));
            !self.has_no_banner
        } else {
            let wait = if self.second_looks > 0 { SECOND_LINE } else { Duration::ZERO };
            self.second_looks = self.second_looks.saturating_sub(1);
            let has_more = self.has_more(&child, wait);
            self.running = Some((child, answers)).filter(|_| !has_more);
            has_more
        };
        if has_more { flood(&answer.to_string()) } else { answer }
    }

    fn restart(&mut self) {
        if let Some((child, _)) = self.running.take() {
            self.restart_or_end(child);
        }
        self.pace.set_hung(false);
    }
}

/// `source` without its comments, which would swallow the lines that follow them.
fn on_one_line(source: &str) -> String {
    let lines = source.split(is_line_break).flat_map(|line| line.split("//").next());
    Vec::from_iter(lines.filter(|line| !line.is_empty())).join(" ")
}

fn cannot_start(error: io::Error) -> Answer {
    Answer::Crash(format!("cannot start: {error}"))
}

fn flood(line: &str) -> Answer {
    Answer::Flood(brief(line))
}

/// The answer of a process that ran one program, wrote `line` first, and ended with a failure status.
fn failure(
    line: &str,
    status: ExitStatus,
    error_output: &ErrorOutput,
    error_kinds: &[&'static str],
) -> Answer {
    let ending = format!("{status}{error_output}");
    let has_given_up = |said: &Answer| matches!(said, Answer::Inconclusive | Answer::Crash(_));
    let lines = [line, error_output.first_line().unwrap_or_default()];
    match lines.map(|line| Answer::from_line_with(line, error_kinds)) {
        _ if status.code().is_none_or(is_crash) => Answer::Crash(ending),
        [said, _] if said.is_error() || has_given_up(&said) => said,
        [_, said] if said.kind_name().is_some() || has_given_up(&said) => said,
        _ => Answer::Failure(ending),
    }
}

/// Whether an exit code stands for a fault. Windows has no signals, and gives the code of the
/// exception. A shell gives 128 plus the signal that ended its command.
fn is_crash(code: i32) -> bool {
    const FATAL_SIGNALS: [i32; 6] = [4, 6, 7, 8, 9, 11];
    matches!(code.cast_unsigned() >> 28, 0x8 | 0xC)
        || FATAL_SIGNALS.iter().any(|signal| code == 128 + signal)
}

#[cfg(test)]
mod tests {
    #[test]
    fn an_exception_of_windows_is_a_crash_and_a_failure_status_is_not() {
        let access_violation = 0xC000_0005_u32;
        let stack_overflow = 0xC000_00FD;
        let abort = 0xC000_0409;
        assert!(
            [access_violation, stack_overflow, abort]
                .map(u32::cast_signed)
                .into_iter()
                .all(super::is_crash)
        );
        assert!(![1, 2, 101, 255, -1].into_iter().any(super::is_crash));
    }
}
