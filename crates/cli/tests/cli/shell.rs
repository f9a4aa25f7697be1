//! Running the manual's commands in a shell, exactly as they are printed.

use std::path::Path;
use std::process::{Command, Stdio};
use std::{env, fs};

use crate::support::{PLKIT, root};

#[derive(Clone, Copy, Debug)]
pub(crate) enum Shell {
    Unix,
    Power,
}

/// What a command line did. `text` has its standard output and its standard error.
#[derive(Debug)]
pub(crate) struct Printed {
    pub(crate) status: i32,
    pub(crate) text: String,
}

impl Printed {
    #[track_caller]
    pub(crate) fn ok(self) -> String {
        assert_eq!(self.status, 0, "{}", self.text);
        self.text
    }
}

impl Shell {
    /// Runs `line` in `folder`. The interpreters in `students/` make the given `mistakes`.
    pub(crate) fn run(self, line: &str, folder: &Path, mistakes: &str) -> Printed {
        let mut command = match self {
            Self::Unix => Command::new("sh"),
            Self::Power => Command::new("pwsh"),
        };
        match self {
            Self::Unix => command.args(["-c", line]),
            Self::Power => command
                .args(["-NoProfile", "-Command", &format!("{line}\nexit $LASTEXITCODE")])
                .env("POWERSHELL_TELEMETRY_OPTOUT", "1")
                .env("POWERSHELL_UPDATECHECK", "Off"),
        };
        let plkit_folder = Path::new(PLKIT).parent().unwrap();
        let path = format!("{}:{}", plkit_folder.display(), env::var("PATH").unwrap());
        command.env("PATH", path).env("MISTAKES", mistakes).current_dir(folder);
        // With `CI` set, sbt treats its input in another way than on a student's computer.
        command.env_remove("CI");

        let log = tempfile::NamedTempFile::new().unwrap();
        command.stdin(Stdio::null());
        command.stdout(log.as_file().try_clone().unwrap());
        command.stderr(log.as_file().try_clone().unwrap());
        let status = command.status().unwrap().code().unwrap();
        Printed { status, text: fs::read_to_string(log.path()).unwrap() }
    }
}

pub(crate) fn page(path: &str) -> String {
    fs::read_to_string(root().join(path)).unwrap()
}

/// The fenced blocks of `text` that are marked as `language`.
pub(crate) fn blocks(text: &str, language: &str) -> Vec<String> {
    let blocks = text.split("```").skip(1).step_by(2).flat_map(|block| block.split_once('\n'));
    blocks.filter(|(mark, _)| *mark == language).map(|(_, block)| block.into()).collect()
}

/// The lines of the `sh` blocks under `heading` in the manual of `check`.
pub(crate) fn commands_under(heading: &str) -> Vec<String> {
    let manual = page("crates/cli/check.md");
    let section = manual.split("\n## ").find(|section| section.starts_with(heading)).unwrap();
    blocks(section, "sh").concat().lines().map(String::from).collect()
}
