use plkit_fiber::{Form, extension};
use plkit_syntax::grammar::{Grammar, Parser, before, name, token};
use plkit_syntax::{Construct, ErrorContext, Includes, Lexicon, Spelling};

use crate::control_form::ControlForm;

const SPELLINGS: &[Spelling] = &[
    Spelling::new(Construct::Continuations, "vcc", "vcc k; a"),
    Spelling::new(Construct::Return, "return", "return a"),
    Spelling::new(Construct::Exceptions, "throw", "throw a"),
    Spelling::new(Construct::Exceptions, "try", "try a catch b"),
    Spelling::new(Construct::Exceptions, "catch", "try a catch b"),
];

/// X-FIBER's tokens and hints.
pub const LEXICON: Lexicon = extension::LEXICON
    .extended()
    .with_keywords(&["vcc", "return", "throw", "try", "catch"])
    .with_open_forms(&[("vcc", ";"), ("return", "return"), ("throw", "throw"), ("try", "catch")])
    .with_hints(hint)
    .with_spellings(SPELLINGS);

/// Adds X-FIBER's forms to `grammar`, FIBER's among them.
pub fn add_forms<X: Includes<ControlForm<Form<X>>>>(grammar: &mut Grammar<'_, Form<X>>) {
    extension::add_forms(grammar);
    let expr = grammar.expr();
    let vcc = name().then_ignore(token(";")).then(expr.clone());
    let attempt = before(expr.clone(), "catch").then(expr.clone());
    grammar.keyword("vcc", vcc.map(|(name, body)| Form::inject(ControlForm::Vcc(name, body))));
    grammar.keyword("return", expr.clone().map(ControlForm::Return).map(Form::inject));
    grammar.keyword("throw", expr.map(ControlForm::Throw).map(Form::inject));
    grammar.keyword(
        "try",
        attempt.map(|(body, handler)| Form::inject(ControlForm::Try(body, handler))),
    );
}

fn hint(context: &ErrorContext<'_>) -> Option<&'static str> {
    let no_catch = context.expects("catch") && !context.after().any(|token| token == "catch");
    (no_catch && !context.has_left_out("try"))
        .then_some("every `try` has a `catch`: `try a catch e => b`")
}
