//! The benchmark programs.

use std::path::{Path, PathBuf};

/// Each program in `programs/`, and the value that it must give.
pub fn programs() -> impl Iterator<Item = (PathBuf, &'static str)> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("programs");
    let rows =
        include_str!("../programs/expected.tsv").lines().filter_map(|row| row.split_once('\t'));
    rows.map(move |(file, value)| (folder.join(file), value))
}
