//! How the notation is typed on a plain keyboard.

use plkit::diagnostics::is_invisible;

/// What a student is told about that.
pub(crate) const HELP: &str = "Type σ₁ as s1, ∅ as [], σ₁[x ↦ 2] as s1[x -> 2], and the closure \
                               ⟨λx.e, σ₁⟩ as <x => e, s1>. Other names are like c1, a1, M1, H1 and k1.";
pub(crate) const MACHINE_HELP: &str = " Type ⊢ as |- and × as *. In X-FIBER, ∅, · ⊢ 1 is [], . |- 1. You may leave out the □ \
                                       or the ■ at the end of a stack. An empty stack is [].";

/// `text` with each symbol of the notation as it is typed.
pub(crate) fn typed(text: &str) -> String {
    let mut typed = String::new();
    for character in text.chars().filter(|character| !is_invisible(*character)) {
        match character {
            '₀'..='₉' => typed.extend(char::from_digit(character as u32 - '₀' as u32, 10)),
            _ if let Some(keys) = keys_for(character) => typed += keys,
            _ => typed.push(character),
        }
    }
    typed.replace("|->", "->")
}

/// `text` without its blanks.
pub(crate) fn squeezed(text: &str) -> String {
    text.split_whitespace().collect()
}

fn keys_for(symbol: char) -> Option<&'static str> {
    Some(match symbol {
        'σ' => "s",
        'κ' => "k",
        'λ' => "\\",
        '∅' | '□' | '■' => "[]",
        '⟨' | '〈' => "<",
        '⟩' | '〉' => ">",
        '⟪' => "<<",
        '⟫' => ">>",
        '↦' | '→' => "->",
        '⇒' => "=>",
        '↔' => "<->",
        '⊢' => "|-",
        '×' | '∗' => "*",
        '÷' => "/",
        '−' => "-",
        '·' => ".",
        '∥' => "||",
        _ => return None,
    })
}
