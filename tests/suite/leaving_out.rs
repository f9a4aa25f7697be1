//! Languages that leave out one of FVAE's forms.

use plkit::check::{Dice, Generate, Generator};
use plkit::diagnostics::Result;
use plkit::fvae::{Expr, Form, Fvae, Value, extension};
use plkit::syntax::Lexicon;
use plkit::syntax::grammar::{Grammar, Rule};
use plkit::{ErrorKind, Language, Limits, Run, Variant};

/// Each token with a program that has its form. No form is known by the last.
const FORMS: [(&str, &str); 5] =
    [("=>", "x => x"), ("(", "f(1)"), ("*", "2 * 3"), ("val", "val x = 1; x"), ("=", "1")];

/// FVAE without the form at this index of `FORMS`.
struct Without<const INDEX: usize>;

impl<const INDEX: usize> Language for Without<INDEX> {
    type Form = Form;
    type Value = Value;

    const LEXICON: Lexicon = extension::LEXICON.extended();

    fn name(&self) -> String {
        "smaller".into()
    }

    fn grammar<'t>() -> Rule<'t, Expr> {
        Grammar::build(|grammar| {
            extension::add_forms(grammar);
            grammar.without(FORMS[INDEX].0);
        })
    }

    fn eval(&self, program: &Expr, run: &mut Run) -> Result<Value> {
        Fvae::new().eval(program, run)
    }
}

impl<const INDEX: usize> Generate for Without<INDEX> {
    fn generate(dice: &mut Dice, size: usize) -> Expr {
        <Fvae>::generate(dice, size)
    }
}

fn assert_form_is_gone<const INDEX: usize>() {
    let (token, program) = FORMS[INDEX];
    let parse = |source: &str| Without::<INDEX>::parse(source, &Limits::default());
    assert_eq!(parse(program).unwrap_err().kind(), ErrorKind::Syntax, "{token}");
    assert!(parse("(1 + 2) + x").is_ok());

    let generator = Generator::of::<Without<INDEX>>();
    let probes = generator.probes(&Variant::new(Without::<INDEX>));
    let probes = probes.into_iter().map(|probe| probe.source);
    let random = generator.programs(0).take(200);
    for source in random.chain(generator.all_programs().take(200)).chain(probes) {
        assert!(parse(&source).is_ok(), "without {token}: {source}");
    }
}

#[test]
fn a_form_that_is_left_out_is_neither_read_nor_generated() {
    assert_form_is_gone::<0>();
    assert_form_is_gone::<1>();
    assert_form_is_gone::<2>();
    assert_form_is_gone::<3>();
}

#[test]
fn leaving_out_a_token_that_names_no_form_is_an_error() {
    let error = Without::<4>::parse("1", &Limits::default()).unwrap_err();
    assert!(error.to_string().contains("`=`"), "{error}");
}

#[test]
fn no_hint_recommends_a_form_that_is_left_out() {
    for source in ["x -> x", "(a, b) => a", "(x) => x"] {
        let inherited = <Fvae>::parse(source, &Limits::default()).unwrap_err();
        assert!(inherited.hint().unwrap().contains("=>"), "{source}");
        let error = Without::<0>::parse(source, &Limits::default()).unwrap_err();
        assert!(!error.hint().unwrap_or_default().contains("=>"), "{source}");
    }
}
