//! The text in the editor, and the limits that a browser can give it.

use std::{iter::once, time::Duration};

use plkit::{ChoiceError, Diagnostic, Limits, Registry, Source, Span, Variant};
use serde::Serialize;

const KIB: usize = 1 << 10;

pub(crate) struct Program {
    pub(crate) variant: Variant,
    pub(crate) source: Source,
    pub(crate) limits: Limits,
    /// For each byte of the source and for its end, the UTF-16 units before it.
    offsets: Vec<usize>,
}

/// A part of the text, in the UTF-16 units that the editor counts in.
#[derive(Serialize)]
pub(crate) struct Range {
    from: usize,
    to: usize,
}

/// An error to underline.
#[derive(Serialize)]
pub(crate) struct Problem {
    #[serde(flatten)]
    range: Range,
    message: String,
}

impl Program {
    pub(crate) fn new(registry: &Registry, lang: &str, text: &str) -> Result<Self, ChoiceError> {
        // `Source` would drop a byte-order mark, and so shift every place. Both have no width.
        let source = Source::new("program", &text.replace('\u{feff}', "\u{200b}"));
        let mut offsets = Vec::new();
        let mut units = 0;
        for character in source.text().chars() {
            offsets.resize(offsets.len() + character.len_utf8(), units);
            units += character.len_utf16();
        }
        offsets.push(units);
        Ok(Self { variant: registry.variant(lang)?, source, limits: limits(), offsets })
    }

    pub(crate) fn text(&self) -> &str {
        self.source.text()
    }

    pub(crate) fn range(&self, span: Span) -> Range {
        let bytes = span.within(self.text());
        Range { from: self.offsets[bytes.start], to: self.offsets[bytes.end] }
    }

    pub(crate) fn problems(&self, error: &Diagnostic) -> Vec<Problem> {
        let problem = |error: &Diagnostic| Problem {
            range: self.range(error.span()),
            message: error.hint().map_or(error.to_string(), |hint| format!("{error}\n{hint}")),
        };
        once(error).chain(error.others()).map(problem).collect()
    }
}

fn limits() -> Limits {
    let mut limits = Limits::default()
        .with_timeout(Duration::from_secs(10))
        .with_advice("a browser has little room; the plkit command has larger limits");
    limits.source = 256 * KIB;
    limits.output = 1024 * KIB;
    limits.memory = 256 * KIB * KIB;
    // One operation cannot be interrupted, so it has to be quick.
    limits.integer_bits = 1 << 20;
    // A worker in Chromium has about 490 KiB, and a run looks at its limits only every 256 levels.
    // Outside WebAssembly the stack grows in pieces that are larger than this.
    if cfg!(target_family = "wasm") {
        limits.stack = 384 * KIB;
    }
    limits
}
