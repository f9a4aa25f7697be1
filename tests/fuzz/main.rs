//! A libFuzzer target for the language that `PLKIT_LANG` names.

#![no_main]

mod invariants;

use std::sync::LazyLock;

use plkit::Source;

static LANG: LazyLock<String> =
    LazyLock::new(|| std::env::var("PLKIT_LANG").expect("set PLKIT_LANG"));

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(text) = str::from_utf8(bytes) {
        invariants::check(&LANG, text);
    } else if let Ok(source) = Source::decode("bytes", bytes) {
        invariants::check(&LANG, source.text());
    }
});
