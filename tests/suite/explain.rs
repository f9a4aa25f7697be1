//! Derivations and traces.

use plkit::Source;
use plkit::check::test_limits;
use plkit::diagnostics::shorten;
use plkit::explain::{Derivation, Judgment, Options, Trace};

use crate::support::{LANGUAGES, generator, program_count};

pub(crate) fn derive(variant: &str, source: &str, options: &Options) -> Derivation {
    let variant = plkit_cose212::registry().variant(variant).unwrap();
    Derivation::new(&variant, &Source::new("test", source), options).unwrap()
}

pub(crate) fn trace(variant: &str, source: &str, options: &Options) -> Trace {
    let variant = plkit_cose212::registry().variant(variant).unwrap();
    Trace::new(&variant, &Source::new("test", source), options).unwrap()
}

fn states(variant: &str, source: &str) -> Vec<String> {
    trace(variant, source, &Options::default()).states.into_iter().map(|state| state.text).collect()
}

pub(crate) fn all(judgment: &Judgment) -> Vec<&Judgment> {
    [judgment].into_iter().chain(judgment.premises.iter().flat_map(all)).collect()
}

#[test]
fn texts() {
    let options = Options::default();
    let scope = "val n = 1; val f = x => x + n; val n = 100; f(0)";
    insta::with_settings!({ prepend_module_to_snapshot => false, omit_expression => true }, {
        insta::assert_snapshot!("derive_dynamic", derive("fvae:dynamic", scope, &options));
        insta::assert_snapshot!("derive_store", derive("bfae", "val b = Box(1); b.set(2); b.get", &options));
        let recursive = "def f(n) = if (n < 1) Nil.head else f(0); 1 + f(1)";
        insta::assert_snapshot!("derive_failure", derive("fiber", recursive, &options));
        insta::assert_snapshot!("trace_handler", trace("xfiber", "1 + try throw 2 catch e => e", &options));
        insta::assert_snapshot!("trace_big_step", trace("fvae", "(x => x * 2)(3)", &options));
        insta::assert_snapshot!("trace_record", trace("lazyrec", "{a = mult 2 3} (x -> plus x x) a", &options));
    });
}

#[test]
fn the_machine_takes_the_steps_of_its_appendix() {
    let expected = [
        "∅, · ⊢ 1 + 2 :: □ || ■",
        "∅, · ⊢ 1 :: ∅, · ⊢ 2 :: (+) :: □ || ■",
        "∅, · ⊢ 2 :: (+) :: □ || 1 :: ■",
        "(+) :: □ || 2 :: 1 :: ■",
        "□ || 3 :: ■",
    ];
    assert_eq!(states("xfiber", "1 + 2"), expected);
}

#[test]
fn lazyrec_reduces_the_outermost_function_first() {
    let source = "(x -> y -> add (mult x x) y) 2 3";
    let expected = [source, "(y -> add (mult 2 2) y) 3", "add (mult 2 2) 3", "add 4 3", "7"];
    assert_eq!(states("lazyrec", source), expected);
    assert_eq!(
        states("lazyrec", "y -> plus (mult 2 3) y"),
        ["y -> plus (mult 2 3) y", "y -> plus 6 y"]
    );
}

#[test]
fn a_conclusion_and_a_last_state_equal_the_result_of_run() {
    let options = Options::default().with_limits(test_limits()).with_shown(100_000);
    for (lang, name) in LANGUAGES
        .into_iter()
        .flat_map(|lang| [(lang, lang.to_string()), (lang, format!("{lang}:dynamic"))])
    {
        let Ok(variant) = plkit::variant(&name) else { continue };
        for source in generator(lang).with_size(20).programs(2).take(program_count(120)) {
            let (result, trace) =
                (variant.run(&source, &test_limits()), trace(&name, &source, &options));
            if trace.record.outcome.as_ref().is_err_and(|error| !error.kind().is_runtime()) {
                continue;
            }
            assert_eq!(trace.record.outcome, result, "{source}");
            if let Ok(derivation) = Derivation::new(&variant, &Source::new("", &source), &options) {
                assert_eq!(
                    derivation.root.value,
                    result.as_ref().ok().map(|value| shorten(value, 200))
                );
                let errors: Vec<_> = all(&derivation.root)
                    .into_iter()
                    .flat_map(|judgment| &judgment.error)
                    .collect();
                assert_eq!(errors, Vec::from_iter(result.as_ref().err()), "{source}");
            }
            // A function or a box has a name in a state, where a result has `<…>`.
            if let Some(value) =
                result.ok().filter(|value| !value.contains('<') && value.len() < 200)
            {
                let last = &trace.states.last().unwrap().text;
                let shown = match lang {
                    "xfiber" => *last == format!("□ || {value} :: ■"),
                    "lazyrec" => *last == value,
                    "bfae" => last.contains(&format!("⇒ {value}, ")),
                    _ => last.ends_with(&format!("⇒ {value}")),
                };
                assert!(shown, "{source} gives {value}, but ends in {last}");
            }
        }
    }
}

#[test]
fn a_long_run_is_shown_in_part_but_still_gives_its_value() {
    let fib = "def fib(n) = if (n < 2) n else fib(n - 1) + fib(n - 2); fib(15)";
    let options = Options::default().with_shown(40);
    let derivation = derive("fiber", fib, &options);
    assert_eq!((all(&derivation.root).len(), derivation.root.value.as_deref()), (40, Some("610")));
    let omitted: u64 = all(&derivation.root).iter().map(|judgment| judgment.omitted).sum();
    assert!(derivation.to_string().contains(&format!("Left out: {omitted} more judgments")));

    let trace = trace("xfiber", fib, &options);
    assert_eq!(trace.states.len(), 40);
    assert!(trace.to_string().ends_with("The result is 610."));
}

#[test]
fn a_trace_that_is_cut_is_the_start_of_the_whole_and_counts_the_rest() {
    let source = "def f(n) = if (n < 1) 0 else f(n - 1); f(2)";
    for variant in ["fiber", "xfiber"] {
        let lines = |shown| {
            let trace = trace(variant, source, &Options::default().with_shown(shown));
            let line =
                |state: &plkit::explain::State| (state.rule, state.span, state.text.contains('⇒'));
            (Vec::from_iter(trace.states.iter().map(line)), trace.record.omitted as usize)
        };
        let (whole, _) = lines(300);
        for shown in 1..=whole.len() {
            assert_eq!(lines(shown), (whole[..shown].to_vec(), whole.len() - shown), "{variant}");
        }
    }
}

#[test]
fn deep_programs_and_astronomical_values_give_short_output() {
    crate::support::on_small_stack(|| {
        let grow =
            "def grow(n, v) = if (n == 0) v else grow(n - 1, (v, () => v, v)); grow(5000, 0)._2";
        for source in [grow.to_owned(), "1 + ".repeat(20_000) + "1"] {
            let derivation = derive("fiber", &source, &Options::default());
            let trace = trace("xfiber", &source, &Options::default());
            let outputs = [
                derivation.to_html(),
                derivation.to_latex(),
                derivation.to_json().to_string(),
                trace.to_html(),
                trace.to_latex(),
                trace.to_string(),
            ];
            assert!(outputs.iter().all(|output| output.len() < 1 << 20));
        }
    });
}
