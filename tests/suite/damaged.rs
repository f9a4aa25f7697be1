//! Any text gives a value or a well-formed report, in every language.

use plkit::Source;
use proptest::prelude::*;
use proptest::sample::{Index, select};

use crate::cases;
use crate::support::{LANGUAGES, seeded};

#[path = "../fuzz/invariants.rs"]
mod invariants;

const PIECES: &[&str] = &[
    "(",
    ")",
    "{",
    "}",
    "[",
    "]",
    ",",
    ";",
    ".",
    "=",
    "=>",
    "->",
    "-",
    "+",
    "::",
    "!",
    "<=",
    "val ",
    "def ",
    "if ",
    "else ",
    "try ",
    "catch ",
    "vcc ",
    "Box",
    "x",
    "_1",
    "0",
    "99999999999999999999",
    "//",
    "\n",
    "\r",
    "\t",
    " ",
    "λ",
    "한",
    "\u{200b}",
    "\u{feff}",
    "\u{1b}",
    "\u{85}",
    "\u{2028}",
];

fn check_everywhere(source: &str) -> Result<(), TestCaseError> {
    LANGUAGES.into_iter().for_each(|lang| invariants::check(lang, source));
    Ok(())
}

#[test]
fn arbitrary_text() {
    seeded(300).run(&"(?s).{0,60}", |text| check_everywhere(&text)).unwrap();
}

#[test]
fn arbitrary_tokens() {
    let tokens = proptest::collection::vec(select(PIECES), 0..80);
    seeded(500).run(&tokens, |tokens| check_everywhere(&tokens.concat())).unwrap();
}

#[test]
fn arbitrary_bytes() {
    let decoded = |bytes: Vec<u8>| match Source::decode("bytes", &bytes) {
        Ok(source) => check_everywhere(source.text()),
        Err(error) => {
            prop_assert!(error.to_string().contains("binary"));
            Ok(())
        }
    };
    seeded(300).run(&any::<Vec<u8>>(), decoded).unwrap();
}

#[test]
fn damaged_programs() {
    let programs = select(cases::all().into_iter().map(|case| case.source).collect::<Vec<_>>());
    let edits = proptest::collection::vec((any::<Index>(), 0..4_usize, select(PIECES)), 1..4);
    let damage = |(mut source, edits): (String, Vec<(Index, usize, &str)>)| {
        for (at, length, piece) in edits {
            let start = source.floor_char_boundary(at.index(source.len() + 1));
            source.replace_range(start..source.floor_char_boundary(start + length), piece);
        }
        check_everywhere(&source)
    };
    seeded(1_000).run(&(programs, edits), damage).unwrap();
}
