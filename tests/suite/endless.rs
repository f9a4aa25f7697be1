//! Saying that a program never ends, and never saying it of one that does.

use std::sync::atomic::{AtomicI64, Ordering};

use plkit::diagnostics::Limit;
use plkit::explain::{Derivation, Options, Trace};
use plkit::fiber::{Fiber, Value};
use plkit::{Limits, Outcome, Source, Variant, check::test_limits};

use crate::explain::{all, derive, trace};
use crate::support::{LANGUAGES, generator, program_count, run_within};

const OMEGA: &str = "(x => x(x))(x => x(x))";

fn limit(outcome: &Outcome) -> Option<Limit> {
    outcome.as_ref().err()?.limit()
}

fn within(steps: u64) -> Options {
    Options::default().with_limits(Limits::default().with_steps(steps))
}

#[test]
fn a_trace_stops_at_the_cycle_and_marks_both_ends() {
    for (variant, source) in [
        ("fvae", OMEGA),
        ("fvae:dynamic", OMEGA),
        ("bfae", "val b = Box(0); b.set(x => b.get(x)); b.get(1)"),
        ("bfae:in-place", "val b = Box(0); b.set(x => { b.set(b.get); b.get(x) }); b.get(1)"),
        ("fiber", "def f(n) = 1 + f((n + 1) % 3); f(0)"),
        ("xfiber", OMEGA),
        ("xfiber", "val k = vcc k; k; k(k)"),
        ("lazyrec", "(x -> x x) (x -> x x)"),
        ("lazyrec", "{f = n -> f n} f 1"),
    ] {
        let trace = trace(variant, source, &Options::default());
        assert_eq!(limit(&trace.record.outcome), Some(Limit::Endless), "{variant}: {source}");
        let text = trace.to_string();
        assert!(trace.states.len() < 100 && text.contains("the program never ends"), "{text}");
        assert_eq!(text.lines().filter(|line| line.ends_with("   (∗)")).count(), 2, "{text}");
    }
}

#[test]
fn a_derivation_ends_in_the_judgment_that_needs_itself() {
    let derivation = derive("bfae", OMEGA, &Options::default());
    let judgments = all(&derivation.root);
    let failed = Vec::from_iter(judgments.iter().filter(|judgment| judgment.error.is_some()));
    assert_eq!(Vec::from_iter(failed.iter().map(|judgment| &judgment.goal)), ["σ₁, ∅ ⊢ x(x)"]);
    assert_eq!(judgments.iter().filter(|judgment| judgment.goal == failed[0].goal).count(), 2);
}

#[test]
fn a_cycle_is_found_however_late_it_starts() {
    let late = "def f(n) = if (n == 0) f(0) else f(n - 1); f(10000)";
    for variant in ["fiber", "xfiber"] {
        let outcome = trace(variant, late, &Options::default()).record.outcome;
        assert_eq!(limit(&outcome), Some(Limit::Endless), "{variant}");
    }
}

#[test]
fn a_run_that_never_repeats_itself_only_meets_a_limit() {
    let huge = format!("def f(n) = f(n + 1); f(1{})", "0".repeat(3_000));
    for (variant, source) in [
        ("fvae", "(f => f(f)(0))(f => n => f(f)(n + 1))"),
        ("bfae", "val b = Box(0); (f => f(f))(f => { b.set(b.get + 1); f(f) })"),
        ("fiber", "def f(l) = f(1 :: l); f(Nil)"),
        ("fiber", &huge),
        ("xfiber", &huge),
        ("xfiber", "def f() = 1 + f(); f()"),
        ("lazyrec", "{f = n -> cond n (f (plus n 1)) 0} f 1"),
        ("lazyrec", "{f = n -> f (plus n 1)} f 1"),
    ] {
        let trace = trace(variant, source, &within(3_000));
        assert_eq!(limit(&trace.record.outcome), Some(Limit::Steps), "{variant}: {source}");
        assert!(trace.states.len() == 300 && trace.to_string().contains("The run was stopped"));
    }
}

#[test]
fn a_judgment_that_is_only_needed_twice_is_no_cycle() {
    let twice = "def f(n) = n; f(1) + f(1)";
    assert_eq!(derive("fiber", twice, &Options::default()).record.outcome.unwrap(), "2");
}

#[test]
fn states_that_print_alike_may_differ_in_the_context_of_a_call() {
    for (variant, source, value) in [
        ("xfiber", "def f(n) = throw n; try (try f(1) catch e => f(1)) catch e => 42", "42"),
        (
            "xfiber:dynamic",
            "def f() = if (n == 0) 42 else (val n = n - 1; f()); val n = 3; f()",
            "42",
        ),
    ] {
        assert_eq!(trace(variant, source, &Options::default()).record.outcome.unwrap(), value);
    }
}

#[test]
fn a_host_function_may_answer_otherwise_next_time() {
    static CALLS: AtomicI64 = AtomicI64::new(0);
    let tick = Value::host(0, |_, _| Ok(CALLS.fetch_add(1, Ordering::Relaxed).into()));
    let fiber = Variant::new(Fiber::new().with_binding("tick", tick));
    let source = Source::new("test", "def f() = if (tick() < 5) f() else 7; f()");
    let derivation = Derivation::new(&fiber, &source, &Options::default()).unwrap();
    assert_eq!(derivation.record.outcome.unwrap(), "7");
}

#[test]
fn no_generated_program_that_ends_is_said_not_to() {
    let options = Options::default().with_limits(test_limits());
    for lang in LANGUAGES {
        for name in [lang.to_string(), format!("{lang}:dynamic")] {
            let Ok(variant) = plkit::variant(&name) else { continue };
            for source in generator(lang).programs(5).take(program_count(150)) {
                let traced = Trace::new(&variant, &Source::new("", &source), &options).unwrap();
                let ends = limit(&run_within(&name, &source, &test_limits())).is_none();
                assert!(!ends || limit(&traced.record.outcome) != Some(Limit::Endless), "{source}");
            }
        }
    }
}
