use plkit_fiber::extension;
use plkit_syntax::grammar::{Grammar, Parser, before, name, token};
use plkit_syntax::{Construct, ErrorContext, Lexicon, Spelling};

use crate::{Control, Form};

const SPELLINGS: &[Spelling] = &[
    Spelling::new(Construct::Continuations, "vcc", "vcc k; a"),
    Spelling::new(Construct::Return, "return", "return a"),
    Spelling::new(Construct::Exceptions, "throw", "throw a"),
    Spelling::new(Construct::Exceptions, "try", "try a catch b"),
    Spelling::new(Construct::Exceptions, "catch", "try a catch b"),
];

pub(crate) const LEXICON: Lexicon = extension::LEXICON
    .extended()
    .with_keywords(&["vcc", "return", "throw", "try", "catch"])
    .with_open_forms(&[("vcc", ";"), ("return", "return"), ("throw", "throw"), ("try", "catch")])
    .with_hints(hint)
    .with_spellings(SPELLINGS);

pub(crate) fn add_forms(grammar: &mut Grammar<'_, Form>) {
    extension::add_forms(grammar);
    let expr = grammar.expr();
    let vcc = name().then_ignore(token(";")).then(expr.clone());
    let attempt = before(expr.clone(), "catch").then(expr.clone());
    grammar.keyword("vcc", vcc.map(|(name, body)| Form::Extension(Control::Vcc(name, body))));
    grammar.keyword("return", expr.clone().map(Control::Return).map(Form::Extension));
    grammar.keyword("throw", expr.map(Control::Throw).map(Form::Extension));
    grammar.keyword(
        "try",
        attempt.map(|(body, handler)| Form::Extension(Control::Try(body, handler))),
    );
}

fn hint(context: &ErrorContext<'_>) -> Option<&'static str> {
    let no_catch = context.expects("catch") && !context.after().any(|token| token == "catch");
    no_catch.then_some("every `try` has a `catch`: `try a catch e => b`")
}
