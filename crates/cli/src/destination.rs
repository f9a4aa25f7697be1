//! The flag `--output`, which sends a command's result to a file.
//!
//! A shell's `>` is not enough, because Windows PowerShell 5 writes UTF-16, which no compiler reads.

use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use crate::output::{Failure, Result, say};

/// The extensions of files that a student writes by hand.
const CODE_EXTENSIONS: [&str; 2] = ["py", "scala"];
/// The first line of each such file that plkit writes has these words.
const OWN_HEADER: &str = ". Save this file ";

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
            if self.would_replace_code() {
                let advice = "Choose another name, or delete that file first.";
                let message =
                    format!("--output would replace your code in {}. {advice}", path.display());
                return Err(Failure::usage(message));
            }
            return write_file(path, lines).map_err(|error| cannot_write(path, &error));
        }
        for line in lines {
            let is_pipe_open = say(line)?;
            if !is_pipe_open {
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

    /// Whether the file has Python or Scala code that plkit did not write.
    fn would_replace_code(&self) -> bool {
        let is_code = self.extension().is_some_and(|name| CODE_EXTENSIONS.contains(&name.as_str()));
        let Some(path) = self.file().filter(|path| is_code && path.is_file()) else { return false };
        let bytes = fs::read(path).unwrap_or_default();
        // Without its zero bytes, a header in UTF-16 reads the same.
        let text = String::from_utf8_lossy(&bytes).replace('\0', "");
        text.lines().next().is_some_and(|first_line| !first_line.contains(OWN_HEADER))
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
