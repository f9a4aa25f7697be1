//! Lines in math mode, with their widths in Computer Modern at 10 points.

use crate::line::{Line, Name, Token};

/// The width of a character of the typewriter font.
pub(super) const CHARACTER: f64 = 5.25;
/// The space on both sides of a relation.
const RELATION: f64 = 5.6;
/// The indent of a line that goes on.
const INDENT: f64 = 20.0;

/// The letters of a name with a number that is set in italics, and is never broken.
pub(super) const LONGEST_STEM: usize = 8;

/// Some math, and how wide it is at most.
#[derive(Clone, Default)]
pub(super) struct Math {
    pub(super) code: String,
    pub(super) width: f64,
}

struct Atom {
    math: Math,
    /// Whether it is text in the typewriter font.
    is_text: bool,
    is_marked: bool,
    may_end_line: bool,
}

impl Math {
    pub(super) fn of(line: &Line) -> Self {
        join(&atoms(line))
    }

    /// `line` in rows of at most `width`, of which all but the first are indented.
    pub(super) fn wrapped(line: &Line, width: f64) -> Vec<Self> {
        let atoms = atoms(line);
        let mut rows = Vec::new();
        let mut rest = &atoms[..];
        while rows.is_empty() || !rest.is_empty() {
            let indent = if rows.is_empty() { 0.0 } else { INDENT };
            let mut used = indent;
            let fits = |atom: &&Atom| {
                used += atom.math.width;
                used <= width
            };
            let most = rest.iter().take_while(fits).count().max(1).min(rest.len());
            let at_blank = rest[..most]
                .iter()
                .rposition(|atom| atom.may_end_line)
                .filter(|_| most < rest.len());
            let (row, later) = rest.split_at(at_blank.map_or(most, |blank| blank + 1));
            let Self { code, width } = join(row);
            rows.push(Self {
                code: if indent > 0.0 { format!("\\qquad {code}") } else { code },
                width: width + indent,
            });
            rest = later;
        }
        rows
    }

    fn new(code: impl Into<String>, width: f64) -> Self {
        Self { code: code.into(), width }
    }
}

fn atoms(line: &Line) -> Vec<Atom> {
    let mut atoms = Vec::new();
    let mut is_marked = false;
    for token in &line.0 {
        let mut add = |math, is_text, may_end_line| {
            atoms.push(Atom { math, is_text, is_marked, may_end_line })
        };
        let mut add_text = |text: &str| {
            for character in text.chars() {
                match escape(character) {
                    Some(code) => add(Math::new(code, CHARACTER), true, character == ' '),
                    None => add(sign(character), false, false),
                }
            }
        };
        match token {
            Token::Symbol(text) if let Some(math) = symbol(text) => {
                add(math, false, text.ends_with(' '))
            }
            Token::Symbol(text) => add_text(text),
            Token::Code(text) => add_text(text),
            // A long name is set as text, so that a line can end inside it.
            Token::Name(written) if written.stem.len() > LONGEST_STEM => {
                let (start, last) =
                    written.stem.split_at(written.stem.floor_char_boundary(written.stem.len() - 1));
                add_text(start);
                let subscript = subscript(written.number);
                let Math { code, width } = Math::of(&Line::of(last));
                add(Math::new(code + &subscript.code, width + subscript.width), false, false);
            }
            Token::Name(written) => add(name(written), false, false),
            Token::Redex(starts) => is_marked = *starts,
            Token::Blank { number, characters } => {
                let width = *characters as f64 * CHARACTER;
                let code = format!("\\fbox{{\\makebox[{width}pt][l]{{\\scriptsize({number})}}}}");
                add(Math::new(code, width + 7.0), false, false);
            }
        }
    }
    atoms
}

fn join(atoms: &[Atom]) -> Math {
    let run = |atoms: &[Atom]| {
        let codes = atoms.iter().map(|atom| atom.math.code.as_str());
        if atoms[0].is_text {
            format!("\\texttt{{{}}}", String::from_iter(codes))
        } else {
            Vec::from_iter(codes).join(" ")
        }
    };
    let stretch = |atoms: &[Atom]| {
        let code =
            Vec::from_iter(atoms.chunk_by(|one, other| one.is_text == other.is_text).map(run))
                .join(" ");
        if atoms[0].is_marked { format!("\\underline{{{code}}}") } else { code }
    };
    let code =
        Vec::from_iter(atoms.chunk_by(|one, other| one.is_marked == other.is_marked).map(stretch));
    Math { code: code.join(" "), width: atoms.iter().map(|atom| atom.math.width).sum() }
}

/// `text` in the typewriter font, in which each character takes one column. A `?` stands for one that
/// the font lacks.
pub(super) fn typewriter(text: &str) -> String {
    // The braces keep two characters from becoming a ligature.
    let character = |character| format!("{{{}}}", escape(character).unwrap_or_else(|| "?".into()));
    format!("\\texttt{{\\frenchspacing {}}}", String::from_iter(text.chars().map(character)))
}

/// An ASCII character, so that it stays text in a typewriter font.
fn escape(character: char) -> Option<String> {
    Some(match character {
        '%' | '#' | '&' | ' ' => format!("\\{character}"),
        '_' | '\\' | '{' | '}' | '$' | '^' | '~' | '"' | '`' => {
            format!("\\symbol{{{}}}", character as u32)
        }
        '!'..='~' => character.into(),
        _ => return None,
    })
}

fn name(Name { stem, number, .. }: &Name) -> Math {
    let width = |letter: char| {
        if letter.is_ascii_uppercase() || "mw".contains(letter) { 11.0 } else { 6.0 }
    };
    let letter = match stem.chars().all(|character| character.is_ascii_alphanumeric()) {
        true if stem.len() == 1 => Math::new(&**stem, stem.chars().map(width).sum()),
        true => Math::new(format!("\\mathit{{{stem}}}"), stem.chars().map(width).sum()),
        false => Math::of(&Line::of(stem)),
    };
    let subscript = subscript(*number);
    Math::new(letter.code + &subscript.code, letter.width + subscript.width)
}

fn subscript(number: usize) -> Math {
    let digits = number.to_string();
    Math::new(format!("_{{{digits}}}"), 0.6 + 4.0 * digits.len() as f64)
}

fn symbol(text: &str) -> Option<Math> {
    let (code, width) = match text {
        " ⊢ " => ("\\vdash", 6.2 + RELATION),
        " ⇒ " => ("\\Rightarrow", 10.0 + RELATION),
        " ↦ " => ("\\mapsto", 10.0 + RELATION),
        " : " => (":", 2.8 + RELATION),
        " <: " => ("\\mathrel{<:}", 10.6 + RELATION),
        " = " => ("=", 7.8 + RELATION),
        " ≠ " => ("\\neq", 7.8 + RELATION),
        " ∈ Domain(" => ("\\in \\mathrm{Domain}(", 45.0 + RELATION),
        " ∉ Domain(" => ("\\notin \\mathrm{Domain}(", 45.0 + RELATION),
        " :: " => ("\\mathrel{::}", 5.6 + RELATION),
        " || " => ("\\parallel", 5.0 + RELATION),
        ", " => (",", 4.5),
        "(" => ("(", 3.9),
        ")" => (")", 3.9),
        // After a line break, `[` would start an argument.
        "[" => ("\\lbrack", 2.8),
        "]" => ("\\rbrack", 2.8),
        "?" => ("{?}", 4.8),
        _ => return None,
    };
    Some(Math::new(code, width))
}

/// A character that is not ASCII.
fn sign(character: char) -> Math {
    let (code, width) = match character {
        '₀'..='₉' => return Math::new(format!("{{}}_{}", character as u32 - '₀' as u32), 4.6),
        'α' => ("\\alpha", 6.5),
        'β' => ("\\beta", 6.2),
        'γ' => ("\\gamma", 5.8),
        'δ' => ("\\delta", 4.9),
        'κ' => ("\\kappa", 5.8),
        'λ' => ("\\lambda", 5.9),
        'μ' => ("\\mu", 6.1),
        'ρ' => ("\\rho", 5.2),
        'σ' => ("\\sigma", 6.1),
        'τ' => ("\\tau", 5.6),
        'φ' => ("\\varphi", 6.6),
        'ψ' => ("\\psi", 6.9),
        'Γ' => ("\\Gamma", 6.3),
        'Δ' => ("\\Delta", 8.4),
        'Λ' => ("\\Lambda", 7.0),
        'Σ' => ("\\Sigma", 7.3),
        '∀' => ("\\forall", 5.6),
        '∃' => ("\\exists", 5.6),
        '⊤' => ("\\top", 7.8),
        '⊥' => ("\\bot", 7.8),
        '∈' => ("{\\in}", 6.7),
        '∉' => ("{\\notin}", 6.7),
        '≡' => ("{\\equiv}", 7.8),
        '≠' => ("{\\neq}", 7.8),
        '≤' => ("{\\leq}", 7.8),
        '←' => ("{\\gets}", 10.0),
        '⇓' => ("{\\Downarrow}", 6.2),
        '∨' => ("{\\vee}", 6.7),
        '∧' => ("{\\wedge}", 6.7),
        '∅' => ("\\varnothing", 7.8),
        '⟨' => ("\\langle", 3.9),
        '⟩' => ("\\rangle", 3.9),
        '⟪' => ("\\langle\\!\\langle", 6.2),
        '⟫' => ("\\rangle\\!\\rangle", 6.2),
        '□' => ("\\square", 7.8),
        '■' => ("\\blacksquare", 7.8),
        '′' => ("{}'", 3.0),
        '⊢' => ("{\\vdash}", 6.2),
        '⇒' => ("{\\Rightarrow}", 10.0),
        '→' => ("{\\to}", 10.0),
        '↦' => ("{\\mapsto}", 10.0),
        '↔' => ("{\\leftrightarrow}", 10.0),
        '·' => ("{\\cdot}", 2.8),
        '∗' => ("{\\ast}", 5.0),
        '×' => ("{\\times}", 7.8),
        '÷' => ("{\\div}", 7.8),
        '…' => ("{\\ldots}", 11.7),
        _ => ("{\\diamond}", 5.0),
    };
    Math::new(code, width)
}
