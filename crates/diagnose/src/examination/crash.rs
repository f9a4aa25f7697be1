//! What the text of a crash tells about its cause.

use plkit_check::Answer;

/// Words with which common languages report each cause, in lower case.
const STACK_OVERFLOW: [&str; 6] = [
    "stackoverflow",
    "stack overflow",
    "overflowed its stack",
    "recursionerror",
    "maximum call stack",
    "stack level too deep",
];
const OUT_OF_MEMORY: [&str; 4] =
    ["outofmemory", "out of memory", "memoryerror", "memory allocation"];
/// A signal, or a shell's status for SIGKILL or SIGSEGV.
const KILLED: [&str; 3] = ["signal: ", "exit status: 137", "exit status: 139"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum CrashCause {
    StackOverflow,
    OutOfMemory,
    /// Scala's `???`, or Python's `NotImplementedError`.
    NotImplemented,
    /// The system ended the process. Any of the other causes may be behind that.
    Killed,
    /// Any other exception.
    Exception,
}

impl CrashCause {
    pub(super) fn of(text: &str) -> Self {
        let text = text.to_lowercase();
        let mentions = |phrases: &[&str]| phrases.iter().any(|phrase| text.contains(phrase));
        if mentions(&STACK_OVERFLOW) {
            Self::StackOverflow
        } else if mentions(&OUT_OF_MEMORY) {
            Self::OutOfMemory
        } else if mentions(&["notimplemented"]) {
            Self::NotImplemented
        } else if mentions(&KILLED) {
            Self::Killed
        } else {
            Self::Exception
        }
    }

    /// Whether the run has used up its stack or its memory.
    pub(super) fn is_exhaustion(self) -> bool {
        matches!(self, Self::StackOverflow | Self::OutOfMemory)
    }
}

/// Whether the run was still going when its time, its stack or its memory ran out.
pub(super) fn did_not_end(answer: &Answer) -> bool {
    match answer {
        Answer::Crash(text) => CrashCause::of(text).is_exhaustion(),
        other => *other == Answer::Hang,
    }
}

/// The type of the exception and the place that raised it, without the message between them. An
/// adapter reports a crash as `TYPE: MESSAGE at PLACE`.
pub(super) fn origin(text: &str) -> (&str, Option<&str>) {
    let exception = text.split_once(':').map_or(text, |(exception, _)| exception);
    let place = text.rsplit_once(" at ").map(|(_, place)| place);
    (exception, place)
}

/// The constructor that a Scala `match` had no case for: `Val` in `scala.MatchError: Val(x,…)`.
pub(super) fn unmatched_constructor(text: &str) -> Option<&str> {
    let (_, unmatched) = text.split_once("MatchError: ")?;
    unmatched.split(|character: char| !character.is_alphanumeric()).next()
}
