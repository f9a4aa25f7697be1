//! LazyRec resolves names early, hurries when nobody looks, and collects garbage. None of it may show.

use plkit::lazyrec::{self, Expr, Form};
use plkit::semantics::Observer;
use plkit::{ErrorKind, Outcome, check::test_limits};

use crate::support::{generator, program_count, result, run, run_within, with_memory};

fn programs(seed: u64, count: usize) -> impl Iterator<Item = (String, Outcome)> {
    let sources = generator("lazyrec").programs(seed).take(program_count(count));
    let outcomes = sources.map(|source| (run_within("lazyrec", &source, &test_limits()), source));
    let ends = |outcome: &Outcome| {
        !outcome.as_ref().is_err_and(|error| error.kind() == ErrorKind::LimitExceeded)
    };
    outcomes.filter(move |(outcome, _)| ends(outcome)).map(|(outcome, source)| (source, outcome))
}

/// An integer or the kind of an error. Any other result would show how the program was written.
fn gist(outcome: &Outcome) -> Option<Result<i64, ErrorKind>> {
    outcome
        .as_ref()
        .map_or_else(|error| Some(Err(error.kind())), |value| value.parse().ok().map(Ok))
}

/// `source`, with each number put through the function `wrap`.
fn with_numbers_in(wrap: &str, source: &str) -> String {
    fn change(expr: &Expr, wrap: &Expr) -> Expr {
        match expr.form() {
            Form::Int(_) => Form::App(wrap.clone(), [expr.clone()].into()).into(),
            _ => expr.map_children(|child| change(child, wrap)),
        }
    }
    change(&lazyrec::parse(source).unwrap(), &lazyrec::parse(wrap).unwrap()).to_string()
}

#[test]
fn a_record_hides_whatever_a_name_meant() {
    for (source, value) in [
        ("(r -> r plus 5 3) {plus = minus}", "2"),
        ("(r -> r cond 0 1 2) {cond = a -> b -> c -> b}", "1"),
        ("{f = r -> x -> r x} plus (f {x = 1} 20) (f {} 20)", "21"),
        ("{f = r -> r (y -> plus x y)} f {x = 1} 2", "3"),
        ("{f = r -> r {a = x}} f {x = 4} a", "4"),
        ("(r -> s -> r s x) {x = 1} {x = 2}", "2"),
        ("(r -> s -> r s x) {x = 1} {y = 2}", "1"),
        ("(r -> r s x) {x = 1, s = {x = 3}}", "3"),
        ("(r -> x -> (r (y -> y)) x) {x = 1} 2", "2"),
        ("{a = 1, b = a, a = 2} plus b a", "3"),
        ("{f = r -> r x} plus (f {x = 1}) (f {})", "error: free identifier"),
    ] {
        assert_eq!(result("lazyrec", source), value, "{source}");
    }
}

#[test]
fn a_hint_knows_the_fields_that_a_run_has_opened() {
    for source in
        ["(r -> r (y -> totl) 0) {total = 1}", "(total -> totl) 1", "{total = 1, a = totl} a"]
    {
        assert_eq!(run("lazyrec", source).unwrap_err().hint(), Some("did you mean `total`?"));
    }
    assert_eq!(run("lazyrec", "(r -> totl) {total = 1}").unwrap_err().hint(), None);
}

#[test]
fn a_run_that_is_observed_ends_as_one_that_is_not() {
    struct Idle;
    impl Observer for Idle {}
    let variant = plkit::variant("lazyrec").unwrap();
    for (source, outcome) in programs(1, 2_000) {
        assert_eq!(variant.observe(&source, &Default::default(), &mut Idle), outcome, "{source}");
    }
}

#[test]
fn code_with_too_many_names_for_slots_means_the_same() {
    let names = String::from_iter((0..40).map(|n| format!("n{n} ")));
    let wrap = format!("(unused -> number -> number) ({names})");
    for (source, outcome) in programs(2, 1_000).filter(|(_, it)| gist(it).is_some()) {
        let wide = with_numbers_in(&wrap, &source);
        assert_eq!(gist(&run("lazyrec", &wide)), gist(&outcome), "{source}");
    }
}

#[test]
fn a_large_record_hides_names_in_wide_code() {
    let each = |count, text: &str| {
        String::from_iter((0..count).map(|n: i32| text.replace('#', &n.to_string())))
    };
    let (record, sum) = (each(500, "x# = #, "), each(40, "plus x# (") + "y" + &")".repeat(40));
    let source = format!("(x7 -> y -> r -> r ({sum})) 1000 20 {{{record} z = 0}}");
    assert_eq!(result("lazyrec", &source), "800");

    // More large records than are linked, with small ones between them.
    let records = each(30, &format!("{{{} y = #, only# = #}} {{z = #}} ", each(40, "x# = #, ")));
    let source = format!("{records} plus ({sum}) (plus (plus only1 only20) z)");
    assert_eq!(result("lazyrec", &source), (780 + 29 + 21 + 29).to_string());
    let misspelt = run("lazyrec", &format!("(r -> r ({sum})) {{{record} Y = 0}}")).unwrap_err();
    assert_eq!(misspelt.hint(), Some("did you mean `Y`?"));
}

#[test]
fn collections_at_any_point_change_nothing() {
    let churn = "{churn = n -> v -> cond n (churn (minus n 1) v) v}";
    for (source, outcome) in programs(3, 400).filter(|(_, it)| gist(it).is_some()) {
        let busy = format!("{churn} {}", with_numbers_in("churn 2000", &source));
        assert_eq!(
            gist(&run_within("lazyrec", &busy, &with_memory(256 << 10))),
            gist(&outcome),
            "{source}"
        );
    }
}

#[test]
fn what_no_waiting_code_names_is_freed() {
    let streams = "{from = n -> {val = n, nxt = from (plus n 1)}, if = c -> a -> b -> cond c a b,
        last = n -> l -> cond (l val) (if n (last (minus n 1) (l nxt)) (l val)) 0}";
    for program in [
        "last 100000 (from 1)",
        "(l -> one -> (later -> plus (last 99999 l) later) (plus one 0)) (from 1) 1",
    ] {
        let value = run_within("lazyrec", &format!("{streams} {program}"), &with_memory(256 << 10));
        assert_eq!(value.unwrap(), "100001", "{program}");
    }
}
