use plkit_syntax::grammar::{Grammar, Parser, before, bracketed, integer, name, suffix, token};
use plkit_syntax::{Construct, ErrorContext, Lexicon, Spelling};

use crate::Form;
use crate::printer::{ADD, MUL};

const INFIX: &str = "infix operators";
const SPELLINGS: &[Spelling] = &[
    Spelling::new(Construct::Addition, "+", "a + b").called(INFIX),
    Spelling::new(Construct::Multiplication, "*", "a * b").called(INFIX),
    Spelling::new(Construct::Definitions, "val", "val x = a; b").called("`val` definitions"),
    Spelling::new(Construct::Functions, "=>", "x => a").called("functions written with `=>`"),
    Spelling::new(Construct::Calls, "(", "f(a)"),
];

/// FVAE's tokens and hints.
pub const LEXICON: Lexicon = Lexicon::new(&["val"])
    .with_signed_numbers()
    .with_open_forms(&[("=>", "=>"), ("val", ";")])
    .with_hints(hint)
    .with_spellings(SPELLINGS);

/// Adds FVAE's forms to `grammar`. `+` has the precedence 1, and `*` has 2.
pub fn add_forms<X>(grammar: &mut Grammar<'_, Form<X>>) {
    let function = name().then_ignore(token("=>")).then(grammar.expr());
    let argument = token("(").ignore_then(before(grammar.block(), ")"));
    grammar.form(integer().map(Form::Num));
    grammar.definition("val", Form::Val);
    grammar.form_known_by("=>", function.map(|(param, body)| Form::Fun(param, body)));
    grammar.form(name().map(Form::Id));
    grammar.group(bracketed(grammar.block()));
    grammar.suffix_known_by(
        "(",
        argument.map(|argument| suffix(|callee| Form::App(callee, argument))),
    );
    grammar.infix(ADD, Form::Add);
    grammar.infix(MUL, Form::Mul);
}

fn hint(context: &ErrorContext<'_>) -> Option<&'static str> {
    let found = context.found();
    let is_wrong_arrow = found == "->" && (context.expects("=>") || context.previous() == ")");
    if found.starts_with('-') && !context.has("-") && !is_wrong_arrow {
        // The advice needs both of FVAE's operators.
        let advice =
            "there is no minus operator: `-` is part of a number, as in `a + -1` or `a + -1 * b`";
        return (context.has("+") && context.has("*")).then_some(advice);
    }
    // All other advice shows FVAE's way to write a function.
    if context.has_left_out("=>") {
        return None;
    }
    match found {
        _ if is_wrong_arrow => Some("a function is written `x => body`"),
        _ if context.has(",") => None,
        "=>" if context.previous() == ")" => Some("a parameter has no brackets: `x => body`"),
        "," if context.has_left_out("(") => None,
        "," if is_in_call(context)
            || context.after().skip_while(|token| *token != ")").nth(1) == Some("=>") =>
        {
            Some("a function takes one argument: write `x => y => body`, and call `f(1)(2)`")
        }
        _ => None,
    }
}

/// Whether the innermost open bracket follows something that could be called.
fn is_in_call(context: &ErrorContext<'_>) -> bool {
    let mut depth = 1;
    let mut outside = context.before().skip_while(|token| {
        depth += i32::from(*token == ")") - i32::from(*token == "(");
        depth > 0
    });
    let ends_operand = |c: char| c.is_ascii_alphanumeric() || matches!(c, '_' | ')' | '}');
    outside.nth(1).is_some_and(|callee| callee.ends_with(ends_operand) && callee != "val")
}
