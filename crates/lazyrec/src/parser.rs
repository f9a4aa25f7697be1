use plkit_syntax::grammar::{IterParser, Parser, Rule, before, choice, integer, list_between};
use plkit_syntax::grammar::{committed_as, name, node, operand, placed, recursive, token};
use plkit_syntax::{Construct, ErrorContext, Lexicon, Spelling};

use crate::{Expr, Field, Form};

const PREFIX: &str = "application without brackets";
const SPELLINGS: &[Spelling] = &[
    Spelling::new(Construct::Functions, "->", "x -> a").called("functions written with `->`"),
    Spelling::new(Construct::Records, "=", "{x = a}"),
    Spelling::new(Construct::Definitions, "=", "{x = a} b"),
    Spelling::new(Construct::Recursion, "=", "{f = x -> a} b"),
    Spelling::new(Construct::Calls, "", "f a").called(PREFIX),
    Spelling::new(Construct::Addition, "plus", "plus a b").called(PREFIX),
    Spelling::new(Construct::Addition, "add", "add a b").called(PREFIX),
    Spelling::new(Construct::Subtraction, "minus", "minus a b").called(PREFIX),
    Spelling::new(Construct::Multiplication, "mult", "mult a b").called(PREFIX),
    Spelling::new(Construct::Division, "div", "div a b").called(PREFIX),
    Spelling::new(Construct::Conditionals, "cond", "cond c a b").called(PREFIX),
];

pub(crate) const LEXICON: Lexicon = Lexicon::new(&[])
    .with_signed_numbers()
    .with_arrow("->")
    .with_open_forms(&[("->", "->")])
    .with_hints(hint)
    .with_spellings(SPELLINGS);

pub(crate) fn program<'t>() -> Rule<'t, Expr> {
    recursive(|expr| {
        let field = name().then_ignore(token("=")).then(expr.clone());
        let fields = list_between("{", node(field.map(|(name, value)| Field { name, value })), "}");
        let form = choice((
            integer().map(Form::Int),
            name().map(Form::Id),
            fields.map(|fields| Form::Record(fields.into())),
        ));
        let basic = node(form).or(token("(").ignore_then(before(expr.clone(), ")"))).boxed();

        let arguments = committed_as(basic.clone(), "an argument").repeated().collect::<Vec<_>>();
        let application = placed(basic.then(arguments)).map(|((head, arguments), span)| {
            if arguments.is_empty() {
                head
            } else {
                Expr::new(Form::App(head, arguments.into()), span)
            }
        });
        let function = name().then_ignore(token("->")).then(expr);
        operand(node(function.map(|(param, body)| Form::Fun(param, body))).or(application))
    })
    .boxed()
}

fn hint(context: &ErrorContext<'_>) -> Option<&'static str> {
    match (context.previous(), context.found()) {
        (_, "=>") => Some("a function is written `x -> body`"),
        (_, "->") if context.previous().starts_with(|c: char| c.is_alphabetic() || c == '_') => {
            Some("a function that is an argument needs brackets: `f (x -> x)`")
        }
        (",", "}") => Some("the last field has no comma after it"),
        (_, "=") => Some("a name is defined as a field, with commas between: `{a = 1, b = 2} a`"),
        (_, "+" | "-" | "*" | "/") => {
            Some("there are no operators: use `plus`, `minus`, `mult` and `div`, as in `plus 1 2`")
        }
        _ => None,
    }
}
