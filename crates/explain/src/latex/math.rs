//! The notation of judgments in math mode: symbols as symbols, and program text as text.

/// A longer line is broken.
const LINE_WIDTH: usize = 120;

/// Some math, and about how many characters wide and lines high it comes out.
pub(super) struct Block {
    pub(super) code: String,
    pub(super) width: usize,
    pub(super) height: usize,
}

impl Block {
    pub(super) fn of(text: &str) -> Self {
        let mut lines = vec![String::new()];
        for word in text.split_inclusive(' ') {
            match lines.last_mut() {
                Some(line)
                    if line.chars().count() + word.chars().count() <= LINE_WIDTH
                        || line.is_empty() =>
                {
                    line.push_str(word);
                }
                _ => lines.push(format!("    {word}")),
            }
        }
        let code = match &Vec::from_iter(lines.iter().map(|line| math(line)))[..] {
            [only] => only.clone(),
            several => format!(
                "\\begin{{array}}[t]{{@{{}}l@{{}}}}{}\\end{{array}}",
                several.join(" \\\\\n")
            ),
        };
        let width = lines.iter().map(|line| line.chars().count()).max().unwrap_or(0);
        Self { code, width, height: lines.len() }
    }

    pub(super) fn boxed(words: &str) -> Self {
        Self {
            code: format!("\\boxed{{\\textbf{{{}}}}}", escape(words)),
            width: words.len(),
            height: 1,
        }
    }
}

/// ASCII text that stays text in a typewriter font.
pub(super) fn escape(text: &str) -> String {
    let escape = |character| match character {
        '_' | '%' | '#' | '&' | ' ' => format!("\\{character}"),
        '\\' | '{' | '}' | '$' | '^' | '~' => format!("\\symbol{{{}}}", character as u32),
        '`' => "\\symbol{18}".into(),
        '!'..='~' => character.into(),
        _ => "?".into(),
    };
    text.chars().map(escape).collect()
}

fn math(line: &str) -> String {
    let (mut code, mut rest) = (String::new(), line);
    loop {
        let (text, after) = rest.split_at(rest.find(|c: char| !c.is_ascii()).unwrap_or(rest.len()));
        let subscript = String::from_iter(after.chars().map_while(subscript_digit));
        // The letter that a subscript belongs to is a name of the notation, not of the program.
        let (text, letter) = match text.strip_suffix(|c: char| c.is_ascii_alphabetic()) {
            Some(before) if !subscript.is_empty() => text.split_at(before.len()),
            _ => (text, ""),
        };
        if !text.is_empty() {
            code += &format!("\\texttt{{{}}}", escape(text));
        }
        let mut characters = after.chars();
        match characters.nth(subscript.len().saturating_sub(1)) {
            None => return code,
            Some(_) if !subscript.is_empty() => code += &format!("{letter}_{{{subscript}}}"),
            Some(other) => code += &format!("{{{}}}", symbol(other)),
        }
        rest = characters.as_str();
    }
}

fn subscript_digit(character: char) -> Option<char> {
    char::from_digit((character as u32).checked_sub('₀' as u32)?, 10)
}

fn symbol(character: char) -> &'static str {
    match character {
        'σ' => "\\sigma",
        'κ' => "\\kappa",
        'λ' => "\\lambda",
        '∅' => "\\varnothing",
        '⊢' => "\\vdash",
        '⇒' => "\\Rightarrow",
        '↦' => "\\mapsto",
        '↔' => "\\leftrightarrow",
        '⟨' => "\\langle",
        '⟩' => "\\rangle",
        '□' => "\\square",
        '■' => "\\blacksquare",
        '·' => "\\cdot",
        '×' => "\\times",
        '÷' => "\\div",
        '…' => "\\ldots",
        _ => "?",
    }
}
