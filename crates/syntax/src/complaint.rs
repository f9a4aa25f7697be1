//! Putting a syntax error into words.

use plkit_diagnostics::{Diagnostic, ErrorKind, Span, brief};

use crate::token::Class;
use crate::{Lexicon, Slip, Token};

pub(crate) const A_NAME: &str = "a name";
pub(crate) const AN_EXPRESSION: &str = "an expression";
pub(crate) const AN_OPERATOR: &str = "an operator";
pub(crate) const THE_END: &str = "the end of the program";

/// The error for a place where the parser could not go on.
pub(crate) fn unexpected(slip: &Slip<'_>, lexicon: &Lexicon) -> Diagnostic {
    let Some(last) = slip.tokens.last() else {
        return Diagnostic::new(ErrorKind::Syntax, "the program is empty", Span::default())
            .with_label("write an expression here");
    };
    let (found, span) = match slip.tokens.get(slip.at) {
        Some(token) if token.class == Class::Stray => return stray(token, lexicon),
        Some(token) if token.class == Class::Keyword => {
            (format!("the keyword `{}`", token.text), token.span)
        }
        Some(token) => (format!("`{}`", brief(&token.text)), token.span),
        None => (THE_END.into(), Span::new(last.span.end, last.span.end)),
    };
    let expected = alternatives(slip.expected);
    let mut error =
        Diagnostic::new(ErrorKind::Syntax, format!("expected {expected}, found {found}"), span)
            .with_label(format!("expected {expected}"));
    if let Some(bracket) = unclosed_bracket(slip) {
        error = error.with_related(bracket.span, format!("this `{}` is not closed", bracket.text));
    }
    match (lexicon.hint)(slip).or_else(|| common_hint(slip)) {
        Some(hint) => error.with_hint(hint),
        None => error,
    }
}

/// The error for a character that no language has.
pub(crate) fn stray(token: &Token, lexicon: &Lexicon) -> Diagnostic {
    let character = token.text.chars().next().unwrap_or_default();
    let instead = |ascii: &str| Some(format!("type `{ascii}` instead"));
    let arrow = lexicon.arrow;
    let (name, advice) = match character {
        '⇒' | '⟹' => ("a double arrow", instead(arrow)),
        '→' | '⟶' | '↦' => ("an arrow", instead(arrow)),
        'λ' | '\\' => ("a lambda", Some(format!("write a function as `x {arrow} body`"))),
        '×' | '∗' | '⋅' | '·' => ("a multiplication sign", instead("*")),
        '÷' => ("a division sign", instead("/")),
        '−' => ("a minus sign", instead("-")),
        '–' | '—' | '‐' | '‑' => ("a dash", instead("-")),
        '≤' => ("a less-or-equal sign", instead("<=")),
        '≥' => ("a greater-or-equal sign", instead(">=")),
        '≠' => ("a not-equal sign", instead("!=")),
        '∷' => ("a double colon", instead("::")),
        '‘' | '’' | '“' | '”' => {
            ("a curly quote", Some("there are no strings: remove it".into()))
        }
        '"' | '\'' | '`' => ("a quote", Some("there are no strings: remove it".into())),
        '&' | '|' | ':' => ("half an operator", instead(&token.text.repeat(2))),
        '#' => ("a hash sign", Some("a comment starts with `//`".into())),
        '！'..='～' => {
            let narrow = char::from_u32(character as u32 - '！' as u32 + '!' as u32);
            ("a full-width character", narrow.and_then(|ascii| instead(&ascii.to_string())))
        }
        _ if character.is_control() => ("a control character", Some("remove it".into())),
        _ if character.is_alphabetic() => ("a letter", Some("names are ASCII".into())),
        _ => ("a character", None),
    };
    let detail = format!("unexpected `{}`, {name} (U+{:04X})", brief(&character), character as u32);
    let detail = advice.map_or(detail.clone(), |advice| format!("{detail}: {advice}"));
    Diagnostic::new(ErrorKind::Syntax, detail, token.span).with_label("not part of the language")
}

fn alternatives(expected: &[String]) -> String {
    // After a name, an arrow could follow too, but that is seldom what was meant.
    let after_operand = expected.len() > 1;
    let mut words: Vec<_> = expected.iter().map(String::as_str).collect();
    words.retain(|word| !(after_operand && matches!(*word, "`=>`" | "`->`")));
    if words.contains(&AN_EXPRESSION) {
        words.retain(|word| *word != A_NAME);
    }
    words.sort_by_key(|word| (!word.starts_with('`'), *word));
    words.dedup();
    match words.split_last() {
        None => "something else".into(),
        Some((only, [])) => (*only).into(),
        Some((last, others)) => format!("{} or {last}", others.join(", ")),
    }
}

/// The innermost bracket that is open at the error, if it or one around it is never closed.
fn unclosed_bracket<'a>(slip: &Slip<'a>) -> Option<&'a Token> {
    let (mut open, mut innermost) = (Vec::<&Token>::new(), None);
    for (index, token) in slip.tokens.iter().enumerate() {
        if index == slip.at {
            innermost = open.last().copied();
        }
        if token.closer().is_some() {
            open.push(token);
        } else if token.closes() && open.pop()?.closer() != Some(token.text()) {
            return innermost;
        }
    }
    if slip.at == slip.tokens.len() {
        return open.pop();
    }
    innermost.filter(|inner| open.first().is_some_and(|left| left.span.start <= inner.span.start))
}

fn common_hint(slip: &Slip<'_>) -> Option<&'static str> {
    let wants_expression = slip.expected.iter().any(|word| word == AN_EXPRESSION);
    let ends_here = matches!(slip.found(), "" | ")" | "}");
    if slip.previous() == ";" && wants_expression && ends_here {
        Some("a `;` needs an expression after it: remove it, or add the result")
    } else if slip.found() == ";" && slip.at + 1 == slip.tokens.len() {
        Some("a program does not end with `;`: remove it")
    } else if slip.found() == "/" || slip.found() == "*" && slip.previous() == "/" {
        wants_expression.then_some("a comment starts with `//` and ends with its line")
    } else if slip.expects(";") && slip.found() == "val" {
        Some("end the definition before this one with `;`")
    } else {
        None
    }
}
