//! A language with a judgment of its own shape, and a kind of error of its own.

use plkit::check::{Answer, Case, Differential, Generator};
use plkit::diagnostics::Result;
use plkit::explain::{Derivation, Options};
use plkit::fvae::{Expr, Form, Fvae, Value};
use plkit::semantics::{Formula, Goal, Notation};
use plkit::syntax::Lexicon;
use plkit::syntax::grammar::Rule;
use plkit::{Diagnostic, ErrorKind, Language, Limits, Run, Source, Variant};

const KIND: &str = "forbidden product";

/// FVAE, which first derives that a program has no product.
struct Sums;

fn has_no_product(expr: &Expr, run: &mut Run) -> Result<()> {
    let formula = |notation: &mut Notation| Formula::row([notation.term(expr), " ok".into()]);
    Goal::new("Ok", expr.span(), &formula).prove(run, |run| {
        if let Form::Mul(..) = expr.form() {
            return Err(Diagnostic::of_own_kind(KIND, "this multiplies", expr.span()));
        }
        expr.children().iter().try_for_each(|child| has_no_product(child, run))
    })
}

impl Language for Sums {
    type Form = Form;
    type Value = Value;

    const LEXICON: Lexicon = <Fvae>::LEXICON;
    const ERROR_KINDS: &[&str] = &[KIND];

    fn name(&self) -> String {
        "sums".into()
    }

    fn grammar<'t>() -> Rule<'t, Expr> {
        <Fvae>::grammar()
    }

    fn eval(&self, program: &Expr, run: &mut Run) -> Result<Value> {
        has_no_product(program, run)?;
        Fvae::new().eval(program, run)
    }
}

fn derive(source: &str) -> Derivation {
    Derivation::new(&Sums.into(), &Source::new("test", source), &Options::default()).unwrap()
}

#[test]
fn a_derivation_keeps_both_of_two_root_judgments() {
    let derivation = derive("1 + 2");
    let roots = Vec::from_iter(derivation.root.premises.iter().map(|root| &root.goal));
    assert_eq!(roots, ["1 + 2 ok", "∅ ⊢ 1 + 2"], "{derivation}");
    assert_eq!(derivation.root.premises[0].premises[1].goal, "2 ok");
}

#[test]
fn a_derivation_ends_at_an_error_of_the_languages_own_kind() {
    let error = derive("1 + 2 * 3").record.outcome.unwrap_err();
    assert_eq!((error.kind(), error.kind_name()), (ErrorKind::Own, KIND));
    assert_eq!(error.to_string(), "forbidden product: this multiplies");
}

#[test]
fn a_judgment_of_any_shape_is_held_to_the_limits() {
    let chain = format!("1{}", " + 1".repeat(100));
    let program = Sums::parse(&chain, &Limits::default()).unwrap();
    let error = has_no_product(&program, &mut Run::new(&Limits::default().with_steps(50)));
    assert_eq!(error.unwrap_err().kind(), ErrorKind::LimitExceeded);
}

#[test]
fn a_case_file_knows_an_own_kind_by_its_name() {
    let outcome = Variant::new(Sums).run("2 * 3", &Limits::default());
    let line = Case::new("product", "sums", "2 * 3", &outcome).to_string();
    assert!(line.contains(r#""error":"forbidden product""#), "{line}");
    assert!(Case::read_all(&line).is_err());

    let cases = Case::read_all_with(&line, &[KIND]).unwrap();
    assert!(cases[0].expected.matches(&outcome));
    let other = Diagnostic::of_own_kind("other kind", "", plkit::Span::default());
    assert!(!cases[0].expected.matches(&Err(other)));
}

#[test]
fn a_search_tells_two_own_kinds_apart() {
    let mut renamed = |source: &str| {
        let answer = Answer::from(Variant::new(Sums).run(source, &plkit::check::test_limits()));
        if answer.kind_name() == Some(KIND) { Answer::OwnError("other kind") } else { answer }
    };
    let search = Differential::new(Generator::of::<Fvae>());
    let report = search.run(&mut Variant::new(Sums), &mut renamed);
    assert_eq!(report.disagreement.unwrap().source, "0 * 0");
}
