use std::path::{Path, PathBuf};
use std::time::Duration;

pub(crate) const PLKIT: &str = env!("CARGO_BIN_EXE_plkit");

#[derive(Debug, PartialEq)]
pub(crate) struct Ran {
    pub(crate) status: i32,
    pub(crate) out: String,
    pub(crate) err: String,
}

impl Ran {
    pub(crate) fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.out).unwrap_or_else(|_| panic!("no JSON: {self:?}"))
    }

    /// Asserts success, and gives the output.
    #[track_caller]
    pub(crate) fn ok(self) -> String {
        assert_eq!((self.status, self.err.as_str()), (0, ""), "{}", self.out);
        self.out
    }

    /// Asserts an exit status, no results, and a message with `words` in it.
    #[track_caller]
    pub(crate) fn fails(&self, status: i32, words: &str) {
        assert!(
            self.status == status && self.out.is_empty() && self.err.contains(words),
            "{self:?}"
        );
    }
}

pub(crate) fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

pub(crate) fn plkit(args: &[&str]) -> Ran {
    plkit_with_input(args, "")
}

pub(crate) fn plkit_with_input(args: &[&str], input: impl Into<Vec<u8>>) -> Ran {
    let mut command = assert_cmd::Command::new(PLKIT);
    command.args(args).current_dir(root()).write_stdin(input).timeout(Duration::from_secs(300));
    let output = command.output().unwrap();
    Ran {
        status: output.status.code().expect("plkit was killed by a signal"),
        out: String::from_utf8(output.stdout).unwrap(),
        err: String::from_utf8(output.stderr).unwrap(),
    }
}

/// Asserts that the JSON `report` of `check` has exactly the `expected` faults. Each is given by
/// words of its mistake and words of the interpreter's message.
#[cfg(unix)]
#[track_caller]
pub(crate) fn assert_named(report: &str, expected: &[[&str; 2]]) {
    let json: serde_json::Value = serde_json::from_str(report).expect(report);
    assert!(json["inconclusive"].as_u64() < Some(10), "{report}");
    let faults = json["disagreements"].as_array().unwrap();
    assert_eq!(faults.len(), expected.len(), "{report}");
    for [mistake, message] in expected {
        let is_expected = |fault: &serde_json::Value| {
            fault["mistake"].as_str().unwrap_or_default().contains(mistake)
                && fault["right"]["message"].as_str().unwrap_or_default().contains(message)
        };
        assert!(faults.iter().any(is_expected), "no {mistake} in {report}");
    }
}

pub(crate) const SAMPLE: &str =
    "val inc = x => x.set(x.get + 1); val b = Box(7); inc(b); inc(b); b.get";
pub(crate) const AWKWARD: &str = "// 100% 한😀 </script><img src=x onerror=\"document.title='hit'\"> \\end{document}\n\
                       val a_b = { 7 % 4 };\nif (a_b < 2 && true) a_b else (x => x)(a_b)";

pub(crate) fn document(
    folder: &Path,
    command: &str,
    format: &str,
    lang: &str,
    source: &str,
) -> String {
    let path = folder.join("a_b %&<b>#$^~.program");
    std::fs::write(&path, source).unwrap();
    plkit(&[command, "--format", format, "--lang", lang, path.to_str().unwrap()]).out
}
