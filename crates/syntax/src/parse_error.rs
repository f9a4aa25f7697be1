//! Putting a syntax error into words.

use plkit_diagnostics::{Diagnostic, ErrorKind, Span, brief};

use crate::expected::{A_NAME, AN_EXPRESSION, AN_OPERATOR, THE_END};
use crate::token::Class;
use crate::{ErrorContext, Lexicon, Token};

pub(crate) const COMMENTS: &str = "a comment starts with `//` and ends with its line";

/// The error for a place where the parser could not go on.
pub(crate) fn unexpected(context: &ErrorContext<'_>, lexicon: &Lexicon) -> Diagnostic {
    let Some(last) = context.tokens.last() else {
        return Diagnostic::new(ErrorKind::Syntax, "the program is empty", Span::default())
            .with_label("write an expression here");
    };
    let (found, span) = match context.tokens.get(context.at) {
        Some(token) if token.class == Class::Keyword => {
            (format!("the keyword `{}`", token.text), token.span)
        }
        Some(token) => (format!("`{}`", brief(&token.text)), token.span),
        None => (THE_END.into(), Span::new(last.span.end, last.span.end)),
    };
    let expected = alternatives(context.expected);
    let mut error =
        Diagnostic::new(ErrorKind::Syntax, format!("expected {expected}, found {found}"), span)
            .with_label(format!("expected {expected}"));
    if let Some(bracket) = unclosed_bracket(context) {
        error = error.with_related(bracket.span, format!("this `{}` is not closed", bracket.text));
    }
    match lexicon.hint(context).or_else(|| common_hint(context, lexicon)) {
        Some(hint) => error.with_hint(hint),
        None => error,
    }
}

/// The error for a grammar that asks for `token`, which its lexicon never produces.
pub(crate) fn impossible(token: &str) -> Diagnostic {
    let detail =
        format!("the grammar asks for the token `{token}`, which its lexicon never produces");
    Diagnostic::new(ErrorKind::Syntax, detail, Span::default())
        .with_label("the fault is in the language, not in this program")
        .with_hint("a token is a word, a number, or a symbol that `Lexicon::with_symbols` declares")
}

/// The error for a grammar that leaves out the form of `token`, when no form is known by that.
pub(crate) fn not_removable(token: &str) -> Diagnostic {
    let detail = format!("the grammar cannot leave out `{token}`: no form is known by that token");
    Diagnostic::new(ErrorKind::Syntax, detail, Span::default())
        .with_label("the fault is in the language, not in this program")
        .with_hint(
            "give the keyword or the operator of a form, `=>` for functions, or `(` for calls",
        )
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
fn unclosed_bracket<'a>(context: &ErrorContext<'a>) -> Option<&'a Token> {
    let mut open = Vec::<&Token>::new();
    let mut innermost = None;
    for (index, token) in context.tokens.iter().enumerate() {
        if index == context.at {
            innermost = open.last().copied();
        }
        if token.closer().is_some() {
            open.push(token);
        } else if token.closes() && open.pop()?.closer() != Some(token.text()) {
            return innermost;
        }
    }
    if context.at == context.tokens.len() {
        return open.pop();
    }
    innermost.filter(|inner| open.first().is_some_and(|left| left.span.start <= inner.span.start))
}

fn common_hint(context: &ErrorContext<'_>, lexicon: &Lexicon) -> Option<&'static str> {
    let starts_line = context.tokens.get(context.at).is_some_and(|token| token.starts_line);
    let could_end = context.expected.iter().any(|word| word == THE_END);
    let is_argument = matches!(
        context.tokens.get(context.at.saturating_sub(1)..=context.at),
        Some([
            Token { class: Class::Name, .. },
            Token { class: Class::Name | Class::Number, starts_line: false, .. }
        ])
    ) && context.expected.iter().any(|word| word == AN_OPERATOR);
    match (context.previous(), context.found()) {
        (";", "" | ")" | "}") if context.expects_expression() => {
            Some("a `;` needs an expression after it: add the result")
        }
        (_, ";") if could_end && context.after().next().is_none() => {
            Some("a program does not end with `;`: remove it")
        }
        (previous, "/") if (starts_line || previous == "/") && context.expects_expression() => {
            Some(COMMENTS)
        }
        (_, found) if lexicon.opens(found) == Some(";") && context.expects(";") => {
            Some("end the definition before this one with `;`")
        }
        (_, "in") if context.expects(";") => Some("a definition ends with `;`, and not with `in`"),
        _ if is_argument && context.has("(") && !context.has_left_out("(") => {
            Some("a call has brackets, as in `f(x)`")
        }
        _ => None,
    }
}
