use plkit_fvae::extend::{self, Extension, expression};
use plkit_syntax::Lexicon;
use plkit_syntax::grammar::{Parser, Rule, before, infix, recursive, suffix, token};

use crate::printer::SEQ;
use crate::{Effect, Expr, Form};

const CONSTRUCTS: &[(&str, &str)] =
    &[("Box", "boxes"), ("get", "boxes"), ("set", "boxes"), (";", "sequences")];

pub(crate) const LEXICON: Lexicon = Lexicon::new(&["val", "Box"])
    .with_signed_numbers()
    .with_open_forms(extend::OPEN_FORMS)
    .with_hints(extend::hint)
    .with_constructs(&[extend::CONSTRUCTS, CONSTRUCTS]);

pub(crate) fn program<'t>() -> Rule<'t, Expr> {
    recursive(|sequence| {
        let argument = token("(").ignore_then(before(sequence.clone(), ")"));
        let new_box = token("Box").ignore_then(argument.clone()).map(Effect::NewBox);
        let get = token("get").map(|()| suffix(|target| Form::Extension(Effect::GetBox(target))));
        let set = token("set")
            .ignore_then(argument)
            .map(|content| suffix(|target| Form::Extension(Effect::SetBox(target, content))));
        let expr = expression(Extension {
            block: sequence.boxed(),
            operands: vec![new_box.map(Form::Extension).boxed()],
            suffixes: vec![token(".").ignore_then(get.or(set)).boxed()],
        });
        infix(expr, [(SEQ, ())], |(), first, second| Form::Extension(Effect::Seq(first, second)))
    })
    .boxed()
}
