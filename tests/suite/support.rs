use std::fs;
use std::path::{Path, PathBuf};

use plkit::check::Generator;
use plkit::{Limits, Outcome, Registry};
use proptest::test_runner::{Config, RngSeed, TestRunner};

pub(crate) const LANGUAGES: [&str; 5] = ["fvae", "bfae", "fiber", "xfiber", "lazyrec"];

pub(crate) fn generator(language: &str) -> Generator {
    Registry::builtin().language(language).unwrap().generator().unwrap()
}

pub(crate) fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

/// The files of a folder of the workspace, with their texts.
pub(crate) fn files(folder: &str) -> Vec<(PathBuf, String)> {
    let paths = fs::read_dir(root().join(folder)).unwrap().map(|entry| entry.unwrap().path());
    let mut files: Vec<_> = paths
        .filter(|path| path.is_file())
        .map(|path| (path.clone(), fs::read_to_string(path).unwrap()))
        .collect();
    files.sort();
    files
}

pub(crate) fn run(variant: &str, source: &str) -> Outcome {
    run_within(variant, source, &Limits::default())
}

pub(crate) fn run_within(variant: &str, source: &str, limits: &Limits) -> Outcome {
    plkit::variant(variant).unwrap().run(source, limits)
}

/// The value, or `error: KIND`.
pub(crate) fn result(variant: &str, source: &str) -> String {
    run(variant, source).unwrap_or_else(|error| format!("error: {}", error.kind()))
}

pub(crate) fn with_memory(bytes: usize) -> Limits {
    let mut limits = Limits::default();
    limits.memory = bytes;
    limits
}

/// Runs `test` with the stack that a library user's thread has by default.
pub(crate) fn on_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(2 << 20).spawn(test).unwrap().join().unwrap();
}

/// A runner that tries the same `cases` inputs every time.
pub(crate) fn seeded(cases: u32) -> TestRunner {
    let rng_seed = RngSeed::Fixed(2026);
    TestRunner::new(Config { cases, rng_seed, failure_persistence: None, ..Config::default() })
}

/// How many programs a differential test tries: `usual`, unless `PLKIT_PROGRAMS` asks for more.
pub(crate) fn program_count(usual: usize) -> usize {
    std::env::var("PLKIT_PROGRAMS").map_or(usual, |count| count.parse().unwrap())
}
