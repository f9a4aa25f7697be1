//! Reading files however they were saved.

use std::io::{self, ErrorKind, Read};
use std::{error::Error, fmt, fs::File, path::Path};

use encoding_rs::{EUC_KR, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use plkit_diagnostics::{Diagnostic, Limit, Limits, Span, printable};

/// A decoded text and the name to show for it. CRLF and CR have become `\n`.
///
/// ```
/// let source = plkit_syntax::Source::decode("sum.fvae", b"\xEF\xBB\xBF1 +\r\n2")?;
/// assert_eq!(source.text(), "1 +\n2");
/// # Ok::<(), plkit_syntax::ReadError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Source {
    name: String,
    text: String,
}

/// Why a file gave no [`Source`]. Each variant starts with the file's name.
#[derive(Debug)]
#[non_exhaustive]
pub enum ReadError {
    /// There is no such file.
    Missing(String),
    /// The path is a folder.
    Folder(String),
    /// The bytes are not text.
    Binary(String),
    /// The file is over [`Limits::source`].
    TooLarge(String, Diagnostic),
    /// The system refused for another reason.
    Io(String, io::Error),
}

impl Source {
    /// A text that needs no decoding.
    pub fn new(name: impl Into<String>, text: &str) -> Self {
        let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n");
        Self { name: name.into(), text }
    }

    /// Reads and [decodes](Self::decode) a file.
    ///
    /// # Errors
    ///
    /// Fails if the file is missing, unreadable, too large or not text, or is a folder.
    pub fn open(path: impl AsRef<Path>, limits: &Limits) -> Result<Self, ReadError> {
        let path = path.as_ref();
        let name = path.display().to_string();
        match File::open(path) {
            _ if path.is_dir() => Err(ReadError::Folder(name)),
            Ok(file) => Self::read(name, file, limits),
            Err(error) if error.kind() == ErrorKind::NotFound => Err(ReadError::Missing(name)),
            Err(error) => Err(ReadError::Io(name, error)),
        }
    }

    /// Reads and [decodes](Self::decode) a stream. It stops reading at the limit.
    ///
    /// # Errors
    ///
    /// Fails if the stream is unreadable, too large or not text.
    pub fn read(
        name: impl Into<String>,
        stream: impl Read,
        limits: &Limits,
    ) -> Result<Self, ReadError> {
        let name = name.into();
        let mut bytes = Vec::new();
        match stream.take((limits.source as u64).saturating_add(1)).read_to_end(&mut bytes) {
            Ok(length) if length <= limits.source => Self::decode(name, &bytes),
            Ok(_) => {
                Err(ReadError::TooLarge(name, limits.exceeded(Limit::Source, Span::default())))
            }
            Err(error) => Err(ReadError::Io(name, error)),
        }
    }

    /// Decodes UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, or else Korean or
    /// Western text in a legacy code page.
    ///
    /// A wrong guess between code pages cannot change what a program means: outside comments,
    /// every character that is not ASCII is a blank or a syntax error.
    ///
    /// # Errors
    ///
    /// Fails if the bytes are not text.
    pub fn decode(name: impl Into<String>, bytes: &[u8]) -> Result<Self, ReadError> {
        let name = name.into();
        let text = utf_32(bytes).unwrap_or_else(|| encoding(bytes).decode(bytes).0.into_owned());
        let controls = text.matches(|c: char| c.is_ascii_control() && !c.is_whitespace()).count();
        let noise = str::from_utf8(bytes).is_err() && controls > 2 && controls > text.len() / 50;
        if noise || text.contains('\0') {
            return Err(ReadError::Binary(name));
        }
        // Old editors end a file with Ctrl-Z.
        Ok(Self::new(name, text.trim_end_matches('\u{1a}')))
    }

    /// The name to show in reports.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The text.
    pub fn text(&self) -> &str {
        &self.text
    }
}

/// The encoding to use if there is no byte-order mark.
fn encoding(bytes: &[u8]) -> &'static Encoding {
    let zeros = |first| bytes.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    // Where a comment has most of the characters, zeros are few, but its `//` shows them.
    let is_utf_16 = |first: usize| {
        let slashes = bytes.get(1 - first..).unwrap_or_default().windows(3).step_by(2);
        let is_ascii = zeros(first) * 8 > bytes.len() && zeros(first) > zeros(1 - first);
        bytes.len().is_multiple_of(2)
            && (is_ascii || slashes.into_iter().any(|bytes| bytes == b"/\0/"))
    };
    if is_utf_16(1) {
        UTF_16LE
    } else if is_utf_16(0) {
        UTF_16BE
    } else if str::from_utf8(bytes).is_ok() {
        UTF_8
    } else if is_korean(bytes) {
        EUC_KR
    } else {
        WINDOWS_1252
    }
}

/// Whether `bytes` are more likely in the Korean code page 949 than in Windows-1252.
///
/// In code page 949, a byte that is not ASCII starts a character of two bytes. Western text can be
/// valid too, but it then has rare characters in the middle of Latin words. A detector for web
/// pages, such as chardetng, needs more text than a few short comments.
fn is_korean(bytes: &[u8]) -> bool {
    const NO_BREAK_SPACE: u8 = 0xA0;
    if EUC_KR.decode_without_bom_handling_and_without_replacement(bytes).is_none() {
        return false;
    }
    let mut korean = 0;
    let mut western = 0;
    let mut follows_letter = false;
    let mut rest = bytes;
    while let [first, second, after @ ..] = rest {
        if first.is_ascii() {
            follows_letter = first.is_ascii_alphabetic();
            rest = &rest[1..];
            continue;
        }
        let is_common = matches!((first, second), (0xA1..=0xC8, 0xA1..=0xFE));
        let is_in_word = follows_letter || after.first().is_some_and(u8::is_ascii_alphabetic);
        if is_common || (!is_in_word && *first != NO_BREAK_SPACE) {
            korean += 1;
        } else {
            western += 1;
        }
        follows_letter = false;
        rest = after;
    }
    korean > western
}

/// encoding_rs has no UTF-32, and would take its little-endian mark for that of UTF-16.
fn utf_32(bytes: &[u8]) -> Option<String> {
    let (units, []) = bytes.as_chunks::<4>() else { return None };
    // `1` and a newline in UTF-16 would pass for one rare character. Real UTF-32 has a common one,
    // half of whose bytes are zeros that UTF-16 text cannot have.
    units.iter().find(|unit| matches!(unit, [0, 0, ..] | [.., 0, 0]))?;
    [u32::from_le_bytes, u32::from_be_bytes]
        .into_iter()
        .find_map(|number| units.iter().map(|unit| char::from_u32(number(*unit))).collect())
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&printable(&match self {
            Self::Missing(name) => format!("cannot read {name}: no such file"),
            Self::Folder(name) => format!("cannot read {name}: it is a folder, not a file"),
            Self::Binary(name) => format!("cannot read {name}: it is a binary file, not text"),
            Self::TooLarge(name, limit) => format!("{limit}: {name}"),
            Self::Io(name, error) => format!("cannot read {name}: {error}"),
        }))
    }
}

impl Error for ReadError {}
