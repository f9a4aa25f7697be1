use plkit_fvae::extension;
use plkit_syntax::grammar::{Grammar, Parser, before, suffix, token};
use plkit_syntax::{Construct, Lexicon, Spelling};

use crate::{Effect, Form};

const SPELLINGS: &[Spelling] = &[
    Spelling::new(Construct::Boxes, "Box", "Box(a)"),
    Spelling::new(Construct::Boxes, "get", "b.get"),
    Spelling::new(Construct::Boxes, "set", "b.set(a)"),
    Spelling::new(Construct::Sequences, ";", "a; b"),
];

pub(crate) const LEXICON: Lexicon =
    extension::LEXICON.extended().with_keywords(&["Box"]).with_spellings(SPELLINGS);

pub(crate) fn add_forms(grammar: &mut Grammar<'_, Form>) {
    extension::add_forms(grammar);
    let argument = token("(").ignore_then(before(grammar.block(), ")"));
    let get = token("get").map(|()| suffix(|target| Form::Extension(Effect::GetBox(target))));
    let set = token("set")
        .ignore_then(argument.clone())
        .map(|content| suffix(|target| Form::Extension(Effect::SetBox(target, content))));
    grammar.keyword("Box", argument.map(Effect::NewBox).map(Form::Extension));
    grammar.suffix(token(".").ignore_then(get.or(set)));
    grammar.sequence(|first, second| Form::Extension(Effect::Seq(first, second)));
}
