use plkit_syntax::grammar::{Parser, Rule, Suffix, before, bracketed, choice, infix, integer};
use plkit_syntax::grammar::{name, node, operand, postfix, recursive, suffix, token};
use plkit_syntax::{Lexicon, Slip};

use crate::printer::{ADD, MUL};
use crate::{Expr, Form};

/// FVAE's constructs, for [`Lexicon::with_constructs`].
pub const CONSTRUCTS: &[(&str, &str)] = &[
    ("+", "infix operators"),
    ("*", "infix operators"),
    ("val", "`val` definitions"),
    ("=>", "functions written with `=>`"),
];

/// FVAE's forms that reach to the right, for [`Lexicon::with_open_forms`].
pub const OPEN_FORMS: &[(&str, &str)] = &[("=>", "=>"), ("val", ";")];

pub(crate) const LEXICON: Lexicon = Lexicon::new(&["val"])
    .with_signed_numbers()
    .with_open_forms(OPEN_FORMS)
    .with_hints(hint)
    .with_constructs(&[CONSTRUCTS]);

/// What an extension adds to FVAE's grammar.
pub struct Extension<'t, X: 'static> {
    /// What stands in brackets, as an argument, and as the body of a `val`.
    pub block: Rule<'t, Expr<X>>,
    /// More forms that can start an expression.
    pub operands: Vec<Rule<'t, Form<X>>>,
    /// More suffixes.
    pub suffixes: Vec<Rule<'t, Suffix<Form<X>>>>,
}

pub(crate) fn program<'t>() -> Rule<'t, Expr> {
    recursive(|block| {
        expression(Extension { block: block.boxed(), operands: Vec::new(), suffixes: Vec::new() })
    })
    .boxed()
}

/// FVAE's expressions, with `extension`.
pub fn expression<X>(extension: Extension<'_, X>) -> Rule<'_, Expr<X>> {
    let Extension { block, mut operands, mut suffixes } = extension;
    let argument = token("(").ignore_then(before(block.clone(), ")"));
    suffixes.push(argument.map(|argument| suffix(|callee| Form::App(callee, argument))).boxed());

    recursive(|expr| {
        let definition = token("val").ignore_then(name()).then_ignore(token("="));
        let val = definition.then(before(expr.clone(), ";")).then(block.clone());
        let function = name().then_ignore(token("=>")).then(expr);
        operands.extend([
            integer().map(Form::Num).boxed(),
            val.map(|((name, init), body)| Form::Val(name, init, body)).boxed(),
            function.map(|(param, body)| Form::Fun(param, body)).boxed(),
            name().map(Form::Id).boxed(),
        ]);
        let call = postfix(operand(bracketed(block).or(node(choice(operands)))), choice(suffixes));
        let operators = [(ADD, Form::Add as fn(_, _) -> _), (MUL, Form::Mul)];
        infix(call, operators, |form, left, right| form(left, right))
    })
    .boxed()
}

/// Advice on the usual slips in FVAE, for [`Lexicon::with_hints`].
pub fn hint(slip: &Slip<'_>) -> Option<&'static str> {
    match slip.found() {
        "->" if slip.expects("=>") || slip.previous() == ")" => {
            Some("a function is written `x => body`")
        }
        found if found.starts_with('-') => Some(
            "there is no minus operator: `-` is part of a number, as in `a + -1` or `a + -1 * b`",
        ),
        "=>" if slip.previous() == ")" => Some("a parameter has no brackets: `x => body`"),
        "," if is_in_call(slip)
            || slip.after().skip_while(|it| *it != ")").nth(1) == Some("=>") =>
        {
            Some("a function takes one argument: write `x => y => body`, and call `f(1)(2)`")
        }
        _ => None,
    }
}

/// Whether the innermost open bracket follows something that could be called.
fn is_in_call(slip: &Slip<'_>) -> bool {
    let mut depth = 1;
    let mut outside = slip.before().skip_while(|token| {
        depth += i32::from(*token == ")") - i32::from(*token == "(");
        depth > 0
    });
    let ends_operand = |c: char| c.is_ascii_alphanumeric() || matches!(c, '_' | ')' | '}');
    outside.nth(1).is_some_and(|callee| callee.ends_with(ends_operand) && callee != "val")
}
