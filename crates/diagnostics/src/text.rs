use std::fmt::{self, Display, Write};

use unicode_width::UnicodeWidthStr;

/// A value as a message shows it: at most 60 characters.
pub fn brief(value: &(impl Display + ?Sized)) -> String {
    shorten(value, 60)
}

/// At most `width` characters of `value`, and `…` if there is more.
///
/// Printing stops at the cut, so this is immediate however large the value is. The alternate flag
/// (`{:#}`) is set, which lets a huge integer give its size instead of working out its digits.
pub fn shorten(value: &(impl Display + ?Sized), width: usize) -> String {
    let mut short = Short { text: String::new(), room: width };
    if write!(short, "{value:#}").is_err() {
        short.text.push('…');
    }
    short.text
}

/// `text` with a visible stand-in for each character that could steer a terminal.
pub fn printable(text: &str) -> String {
    text.chars().map(stand_in).collect()
}

/// Whether Unicode counts `character` as a line break. Slides and PDFs use the rarer ones.
pub fn is_line_break(character: char) -> bool {
    matches!(character, '\n'..='\r' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

/// Whether `character` has no width, and is ignored in a program.
pub fn is_invisible(character: char) -> bool {
    matches!(character, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}')
}

/// Writes `text` so that the width of `f`, as in `{:>8}`, applies to the whole and to none of its
/// parts. Only the alternate flag is passed on.
pub fn pad(f: &mut fmt::Formatter<'_>, text: impl Display) -> fmt::Result {
    match (f.width(), f.alternate()) {
        (None, false) => write!(f, "{text}"),
        (None, true) => write!(f, "{text:#}"),
        (Some(_), false) => f.pad(&format!("{text}")),
        (Some(_), true) => f.pad(&format!("{text:#}")),
    }
}

/// One line for each row, with the second cells starting in one column of a terminal.
pub fn aligned(rows: &[(impl AsRef<str>, impl Display)]) -> String {
    let widest = rows.iter().map(|(first, _)| first.as_ref().width()).max().unwrap_or(0);
    let lines = rows.iter().map(|(first, second)| {
        let first = first.as_ref();
        format!("{first}{}  {second}", " ".repeat(widest - first.width()))
    });
    Vec::from_iter(lines).join("\n")
}

pub(crate) fn stand_in(character: char) -> char {
    const CONTROL_PICTURES: u32 = 0x2400;
    match character {
        '\0'..='\u{1f}' => char::from_u32(CONTROL_PICTURES + character as u32).unwrap_or('?'),
        '\u{7f}' => '␡',
        // The C1 controls, the separators of lines and paragraphs, and changes of direction.
        '\u{80}'..='\u{9f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => '\u{fffd}',
        _ => character,
    }
}

struct Short {
    text: String,
    room: usize,
}

impl Write for Short {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for character in text.chars() {
            self.room = self.room.checked_sub(1).ok_or(fmt::Error)?;
            self.text.push(stand_in(character));
        }
        Ok(())
    }
}
