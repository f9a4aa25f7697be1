//! How the test of a pass fails.

use std::{error::Error, fmt};

use crate::{Answer, Summary};

/// Why a [`PassTest`](crate::PassTest) failed. `Debug` gives the same text as `Display`, so that
/// `unwrap` and `?` in a test print the report.
#[derive(Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum PassTestError {
    /// The pass changed the meaning of a program, or it panicked.
    Counterexample(Counterexample),
    /// The strategy could not make a program, for this reason.
    NoPrograms(String),
    /// More than half of the programs hit a limit, before or after the pass, and so were not compared.
    MostlyInconclusive(Box<Summary>),
}

/// A program whose meaning a pass does not keep.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counterexample {
    /// The program, shrunk.
    pub before: String,
    /// What the pass made of it, unless the pass panicked.
    pub after: Option<String>,
    /// The outcome of the program.
    pub outcome_before: Answer,
    /// The outcome after the pass. A panic of the pass is a crash.
    pub outcome_after: Answer,
}

impl PassTestError {
    /// The counterexample, if that is why the test failed.
    pub fn counterexample(&self) -> Option<&Counterexample> {
        match self {
            Self::Counterexample(counterexample) => Some(counterexample),
            Self::NoPrograms(_) | Self::MostlyInconclusive(_) => None,
        }
    }
}

impl fmt::Display for Counterexample {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "the pass does not keep the meaning of this program")?;
        writeln!(f, "  before:  {}", self.before)?;
        writeln!(f, "    gives  {}", self.outcome_before)?;
        match &self.after {
            Some(after) => write!(f, "  after:   {after}\n    gives  {}", self.outcome_after),
            None => write!(f, "  after:   {}", self.outcome_after),
        }
    }
}

impl fmt::Display for PassTestError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Counterexample(counterexample) => counterexample.fmt(f),
            Self::NoPrograms(reason) => f.write_str(reason),
            Self::MostlyInconclusive(summary) => {
                write!(f, "most runs hit a limit, so the pass may make programs loop\n{summary}")
            }
        }
    }
}

impl fmt::Debug for PassTestError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Error for PassTestError {}
