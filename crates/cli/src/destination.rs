//! The flag `--output`, which sends a command's result to a file.
//!
//! A shell's `>` is not enough, because Windows PowerShell 5 writes UTF-16, which no compiler reads.

use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use crate::output::{Failure, Result, say};

/// Where a result goes. The default is standard output.
#[derive(Default, clap::Args)]
pub(crate) struct Destination {
    /// Write the result to this file, as UTF-8
    #[arg(long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Destination {
    /// Writes `text` and a line break. Only now is an existing file replaced, so a command that
    /// fails earlier leaves it as it was.
    pub(crate) fn write(&self, text: impl Display) -> Result<()> {
        self.write_lines([text])
    }

    /// Writes each of `lines` as soon as it has been made.
    pub(crate) fn write_lines(&self, lines: impl IntoIterator<Item: Display>) -> Result<()> {
        if let Some(path) = self.file() {
            return write_file(path, lines).map_err(|error| cannot_write(path, &error));
        }
        for line in lines {
            let is_still_read = say(line)?;
            if !is_still_read {
                break;
            }
        }
        Ok(())
    }

    /// The file's extension, in lower case.
    pub(crate) fn extension(&self) -> Option<String> {
        let extension = self.file()?.extension()?;
        Some(extension.to_string_lossy().to_lowercase())
    }

    /// Fails if the result would replace `input`, the file of the program.
    pub(crate) fn refuse_to_replace(&self, input: Option<&Path>) -> Result<()> {
        if let (Some(output), Some(input)) = (self.file(), input)
            && let Ok(real_path) = fs::canonicalize(output)
            && fs::canonicalize(input).is_ok_and(|other| other == real_path)
        {
            let message = format!("--output would replace the program {}", input.display());
            return Err(Failure::usage(message));
        }
        Ok(())
    }

    fn file(&self) -> Option<&Path> {
        self.output.as_deref().filter(|path| *path != Path::new("-"))
    }
}

fn write_file(path: &Path, lines: impl IntoIterator<Item: Display>) -> io::Result<()> {
    let mut file = BufWriter::new(File::create(path)?);
    for line in lines {
        writeln!(file, "{line}")?;
    }
    file.flush()
}

fn cannot_write(path: &Path, error: &io::Error) -> Failure {
    let reason = match path.parent() {
        Some(folder) if error.kind() == io::ErrorKind::NotFound => {
            format!("there is no folder {}", folder.display())
        }
        _ => error.to_string(),
    };
    Failure::usage(format!("cannot write {}: {reason}", path.display()))
}
