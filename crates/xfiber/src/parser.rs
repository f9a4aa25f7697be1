use plkit_fiber::extend::{self, expression};
use plkit_syntax::grammar::{Parser, Rule, before, choice, name, token};
use plkit_syntax::{Lexicon, Slip};

use crate::{Control, Expr, Form};

const KEYWORDS: &[&str] =
    &["true", "false", "val", "def", "Nil", "if", "else", "vcc", "return", "throw", "try", "catch"];

const CONSTRUCTS: &[(&str, &str)] = &[
    ("vcc", "continuations"),
    ("return", "`return`"),
    ("throw", "exceptions"),
    ("try", "exceptions"),
    ("catch", "exceptions"),
];

const OPEN_FORMS: &[(&str, &str)] = &[
    ("=>", "=>"),
    ("val", ";"),
    ("if", "else"),
    ("vcc", ";"),
    ("return", "return"),
    ("throw", "throw"),
    ("try", "catch"),
];

pub(crate) const LEXICON: Lexicon = Lexicon::new(KEYWORDS)
    .with_open_forms(OPEN_FORMS)
    .with_hints(hint)
    .with_constructs(&[extend::CONSTRUCTS, CONSTRUCTS]);

pub(crate) fn program<'t>() -> Rule<'t, Expr> {
    expression(|expr| {
        let vcc = token("vcc").ignore_then(name()).then_ignore(token(";")).then(expr.clone());
        let attempt = token("try").ignore_then(before(expr.clone(), "catch")).then(expr.clone());
        let control = choice((
            vcc.map(|(name, body)| Control::Vcc(name, body)),
            token("return").ignore_then(expr.clone()).map(Control::Return),
            token("throw").ignore_then(expr).map(Control::Throw),
            attempt.map(|(body, handler)| Control::Try(body, handler)),
        ));
        vec![control.map(Form::Extension).boxed()]
    })
}

fn hint(slip: &Slip<'_>) -> Option<&'static str> {
    let no_catch = slip.expects("catch") && !slip.after().any(|token| token == "catch");
    no_catch.then_some("every `try` has a `catch`: `try a catch e => b`").or(extend::hint(slip))
}
