//! The superseded items still do what they did.

#![allow(deprecated)]

use plkit::explain::{Derivation, Judgment, Options, Trace};
use plkit::fvae::{Expr, Form, Fvae};
use plkit::semantics::{Notation, Observer, RuntimeValue, Semantics, Text};
use plkit::syntax::{Lexicon, grammar::Rule};
use plkit::{Choice, Diagnostic, Env, Int, Lang, Language, Limits, Registration, Registry, Run};
use plkit::{Session, Source, Span, Variant};

fn goals_of(judgment: &Judgment) -> Vec<String> {
    let premises = judgment.premises.iter().flat_map(goals_of);
    [judgment.goal.clone()].into_iter().chain(premises).collect()
}

/// A machine that reports its one state as text.
struct TextMachine;

impl Language for TextMachine {
    type Form = Form;
    type Value = Int;

    const LEXICON: Lexicon = <Fvae>::LEXICON;
    const SEMANTICS: Semantics = Semantics::SmallStep;

    fn name(&self) -> String {
        "text".into()
    }

    fn grammar<'t>() -> Rule<'t, Expr> {
        <Fvae>::grammar()
    }

    fn eval(&self, program: &Expr, run: &mut Run) -> Result<Int, Diagnostic> {
        let env = Env::new().bind("x", Int::from(1));
        let state = |notation: &mut Notation| format!("{} | {program}", notation.env(&env));
        run.notify(|observer| observer.state("Start", program.span(), &state));
        Ok(0.into())
    }
}

#[test]
fn a_machine_that_reports_text_reaches_both_kinds_of_observer() {
    struct States(Vec<String>);
    impl Observer for States {
        fn state(&mut self, _: &'static str, _: Span, state: Text<'_>) {
            self.0.push(state(&mut Notation::default()));
        }
    }
    let machine = Variant::new(TextMachine);
    let mut states = States(Vec::new());
    machine.observe("x + 2", &Limits::default(), &mut states).unwrap();
    assert_eq!(states.0, ["σ₁ | x + 2"]);

    let long = vec!["1"; 2_000].join(" + ");
    machine.observe(&long, &Limits::default(), &mut states).unwrap();
    assert_eq!(states.0[1], format!("σ₁ | {long}"));

    let trace = Trace::new(&machine, &Source::new("", "x + 2"), &Options::default()).unwrap();
    assert_eq!(trace.states[0].text, "σ₁ | x + 2");
    assert_eq!(trace.record.legend, [("σ₁".into(), "[x ↦ 1]".into())]);
}

#[test]
fn a_closure_is_described_by_its_name() {
    let closure = Fvae::new().run("x => x", &Limits::default()).unwrap();
    assert_eq!(closure.describe(&mut Notation::default()), "c₁");
}

#[test]
fn a_run_finds_the_scope_of_an_expression() {
    let program = plkit::fvae::parse("val x = 7; x").unwrap();
    let rest = Span::new(11, 12);
    let (_, reached) = Run::default()
        .finding_scope::<plkit::fvae::Value, _>(rest, |run| Fvae::new().eval(&program, run));
    let (span, env) = reached.unwrap();
    assert_eq!((span, env.get("x")), (rest, Some(7.into())));
}

#[test]
fn a_session_switches_by_choice_and_counts_the_inputs_that_fail() {
    let limits = Limits::default();
    let mut session = Session::new(Lang::Bfae.into()).unwrap();
    for input in ["val b = Box(1)", "val n = 2", "b.set(3)", "Box(4)"] {
        session.enter(input, &limits).unwrap();
    }
    let choice: Choice = "fiber:dynamic".parse().unwrap();
    assert_eq!(session.switch(choice, &limits), Ok(2));
    assert_eq!(session.choice(), choice);
    assert_eq!(session.switch(Lang::Bfae.into(), &limits), Ok(0));
}

#[test]
fn the_choice_of_a_session_is_its_latest_built_in_variant() {
    let registry = Registry::builtin().with(Registration::new("mine", |_| Fvae::new()));
    let mut session = Session::of(&registry, "mine").unwrap();
    assert_eq!(session.choice(), Lang::Fiber.into());
    for variant in ["bfae", "fvae", "bfae", "mine"] {
        session.switch_to(variant, &Limits::default()).unwrap();
    }
    assert_eq!(session.choice(), Lang::Bfae.into());
}

#[test]
fn a_choice_is_read_in_any_case_and_order_and_written_in_one() {
    for (name, canonical) in [
        ("X-Fiber: VM", "xfiber:vm"),
        ("bfae:in-place:dynamic", "bfae:dynamic:in-place"),
        ("fvae:dynamic:static:persistent", "fvae"),
        ("lazyrec:force:static:rules", "lazyrec:rules:force"),
    ] {
        assert_eq!(name.parse::<Choice>().unwrap().to_string(), canonical);
    }
    assert_eq!(format!("{:5}|", Lang::of_path("a.FVAE").unwrap()), "fvae |");
}

#[test]
fn the_registry_and_the_typed_choices_know_the_same_variants() {
    let registry = Registry::builtin();
    let names = Vec::from_iter(registry.languages().iter().map(Registration::name));
    assert_eq!(names, Vec::from_iter(Lang::ALL.iter().map(|lang| lang.name())));
    for name in registry.variant_names() {
        assert_eq!(name.parse::<Choice>().unwrap().variant().unwrap().name(), name);
    }
    let mut choice = Choice::from(Lang::LazyRec);
    choice.force = Some(1);
    assert_eq!(
        choice.variant().unwrap().run("{a = {b = 1}}", &Limits::default()).unwrap(),
        "{a = …}"
    );
}

#[test]
fn a_name_keeps_its_number() {
    let name = plkit::variant("LazyRec:Force=3").unwrap().name().to_owned();
    let choice = name.parse::<Choice>().unwrap();
    assert_eq!((name.as_str(), choice.force), ("lazyrec:force=3", Some(3)));
    assert_eq!(Session::new(choice).unwrap().choice(), choice);
    assert_eq!(choice.variant().unwrap().name(), "lazyrec:force");
}

#[test]
fn an_observer_of_text_sees_the_same_judgments() {
    #[derive(Default)]
    struct Goals(Notation, Vec<String>);
    impl Observer for Goals {
        fn enter(&mut self, _: &'static str, _: Span, goal: Text<'_>) {
            self.1.push(goal(&mut self.0));
        }
    }
    let (source, mut goals) = ("val f = x => x + 1; f(2)", Goals::default());
    plkit::variant("fvae").unwrap().observe(source, &Limits::default(), &mut goals).unwrap();
    let (fvae, source) = (plkit::variant("fvae").unwrap(), Source::new("", source));
    let derivation = Derivation::new(&fvae, &source, &Options::default()).unwrap();
    assert_eq!(goals.1, goals_of(&derivation.root));
    assert_eq!(goals.0.into_legend(10), (derivation.record.legend, 0));
}

#[test]
fn constructs_that_are_named_by_strings_match_the_typed_ones() {
    use plkit::syntax::Construct;

    const MINE: Lexicon = Lexicon::new(&[]).with_constructs(&[&[
        ("*", "infix operators"),
        (";", "sequences"),
        ("var", "variables"),
    ]]);
    let constructs = Vec::from_iter(MINE.spellings().iter().map(|spelling| spelling.construct));
    assert_eq!(
        constructs,
        [Construct::Multiplication, Construct::Sequences, Construct::Other("variables")]
    );
    assert_eq!(Vec::from_iter(MINE.constructs("var")), ["variables"]);

    let named = |token| Vec::from_iter(<plkit::fiber::Fiber>::LEXICON.constructs(token));
    assert_eq!(named("=>"), ["functions written with `=>`", "parameters in brackets"]);
    assert_eq!(
        [named("+"), named("%"), named("if")],
        [["infix operators"], ["division"], ["conditionals"]]
    );
}
