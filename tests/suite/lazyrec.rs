use plkit::values::live_bytes;
use plkit::{ErrorKind, Limits};

use crate::support::{self, on_small_stack, run, run_within, with_memory};

pub(crate) const LISTS: &str = "{
  list = c -> f -> x -> cond (c x) { val = x, nxt = list c f (f x) } {},
  reduce = f -> x -> lst -> cond lst (f (reduce f x (lst nxt)) (lst val)) x,
  range = a -> b -> list (x -> minus b x) (x -> plus 1 x) a,
  sum = lst -> reduce (x -> y -> plus x y) 0 lst
}";

const CHURCH: &str = "{
  two = f -> x -> f (f x), three = f -> x -> f (f (f x)),
  pred = n -> f -> x -> n (g -> h -> h (g f)) (u -> x) (u -> u),
  yes = a -> b -> a, no = a -> b -> b,
  and = p -> q -> p q p, not = p -> a -> b -> p b a, zero = n -> n (x -> no) yes
}";

/// The value or the kind of error, which must be the same on both engines.
fn result(variant: &str, source: &str) -> String {
    let by_rules = support::result(&format!("{variant}:rules"), source);
    assert_eq!(support::result(variant, source), by_rules, "{source}");
    by_rules
}

#[test]
fn church_terms_have_their_textbook_normal_forms() {
    for (term, normal_form) in [
        ("pred three", "f -> x -> f (f x)"),
        ("two two", "x -> x1 -> x (x (x (x x1)))"),
        ("and yes no", "a -> b -> b"),
        ("not no", "a -> b -> a"),
        ("zero (pred (pred two))", "a -> b -> a"),
    ] {
        assert_eq!(result("lazyrec", &format!("{CHURCH} {term}")), normal_form);
    }
}

#[test]
fn no_name_is_captured() {
    for (term, normal_form) in [
        ("(f -> plus -> f plus 1) plus", "plus1 -> plus plus1 1"),
        ("(f -> y -> f) (z -> y)", "y1 -> z -> y"),
        ("y -> y1 -> (x -> y -> x y1 y) y", "y -> y1 -> y2 -> y y1 y2"),
        ("v -> (x -> {v = 1, w = x}) v", "v1 -> {v = 1, w = v1}"),
        ("y -> (x -> {f = y -> x}) y", "y -> {f = y1 -> y}"),
        ("(x -> {r = {x = 1}, v = r x}) 5", "{r = {x = 1}, v = r x}"),
        ("{r = {x = 1}} (x -> c -> cond c (r x) x) 5", "c -> cond c (r x) 5"),
        ("x -> x -> x", "x -> x -> x"),
        ("(x -> {v = {x = 2} x, w = x}) 1", "{v = {x = 2} x, w = 1}"),
    ] {
        assert_eq!(result("lazyrec", term), normal_form);
    }
}

#[test]
fn brackets_print_only_where_a_record_could_make_them_matter() {
    assert_eq!(result("lazyrec", "(g -> {v = g 2}) (plus 1)"), "{v = plus 1 2}");
    assert_eq!(result("lazyrec", "{v = (r f) x}"), "{v = (r f) x}");
    assert_eq!(result("lazyrec", "{plus = r, v = (plus f) x}"), "{plus = r, v = (plus f) x}");
    assert_eq!(result("lazyrec", "f -> (f 1) 2"), "f -> f 1 2");
    for (term, normal_form) in [
        ("r -> x -> (r f) x", "r -> x -> (r f) x"),
        ("r -> x -> r f x", "r -> x -> r f x"),
        ("r -> x -> (g -> g 1 x) (r f)", "r -> x -> (r f) 1 x"),
        ("r -> x -> ((r f) x) 1", "r -> x -> (r f) x 1"),
        ("r -> (r f) (x -> x)", "r -> r f (x -> x)"),
        ("c -> x -> (cond c a b f) x", "c -> x -> (cond c a b f) x"),
        ("c -> x -> (cond c a b) x", "c -> x -> cond c a b x"),
        ("x -> (plus x) x", "x -> plus x x"),
    ] {
        assert_eq!(result("lazyrec", term), normal_form);
    }
}

#[test]
fn no_field_captures_a_name_that_was_filled_in() {
    for (term, printed, arguments) in [
        ("{n = 5} (k -> {n = 1, m = k}) n", "{n = 1, m = 5}", "m"),
        ("{n = 5} (k -> {m = k, n = 1}) n", "{m = n, n = 1}", "n"),
        ("{n = 5} (k -> {n = plus k 1}) (mult n n)", "{n = plus (mult 5 5) 1}", "n"),
        ("{n = 5} (k -> {v = {n = 1} k}) n", "{v = {n = 1} 5}", "v"),
        ("{n = 5} (k -> {r = {n = 1}, v = r k}) n", "{r = {n = 1}, v = r 5}", "v"),
        ("n -> (k -> {r = {n = 1}, v = r k}) n", "n1 -> {r = {n = 1}, v = r n1}", "5 v"),
        (
            "{f = n -> cond n (f 0) 7} (k -> {f = 1, m = k}) f",
            "{f = 1, m = {f = n -> cond n (f 0) 7} f}",
            "m 3",
        ),
        ("(k -> {plus = 1, m = k}) plus", "{plus1 = plus} {plus = 1, m = plus1}", "m 3 4"),
        ("{n = 5} (k -> {r = {n = 1}, s = r, m = s k}) n", "{r = {n = 1}, s = r, m = s 5}", "m"),
        ("{n = 5} (k -> {m = (x -> {n = 1}) 0 k}) n", "{m = (x -> {n = 1}) 0 5}", "m"),
        (
            "n -> (k -> {r = {n = 1}, s = r, m = s k}) n",
            "n1 -> {r = {n = 1}, s = r, m = s n1}",
            "5 m",
        ),
        ("n -> {r = {n = 1}, s = r, m = s n}", "n -> {r = {n = 1}, s = r, m = s n}", "5 m"),
        ("(k -> {y = 1, m = k}) y", "{y1 = y} {y = 1, m = y1}", "m"),
        ("(k -> {val = k}) ((x -> x) {val = 2} val)", "{val = (x -> x) {val = 2} val}", "val"),
    ] {
        assert_eq!(result("lazyrec", term), printed);
        let [again, first] =
            [printed, term].map(|function| result("lazyrec", &format!("({function}) {arguments}")));
        assert_eq!(again, first, "{term}");
    }
    let forced = result("lazyrec:force", "{n = 5} (k -> {n = 1, f = x -> cond x k n}) n");
    assert_eq!(forced, "{n = 1, f = x -> cond x 5 n}");
}

#[test]
fn a_field_that_is_being_shown_keeps_its_name() {
    for (term, normal_form) in [
        ("{f = x -> f} f", "x -> f"),
        ("{fix = f -> f (fix f)} fix", "f -> f (fix f)"),
        ("{fix = f -> f (fix f), other = fix} other", "f -> f (fix f)"),
        ("{fix = f -> f (fix f)} (k -> k fix fix)", "k -> k (f -> f (fix f)) (f -> f (fix f))"),
        ("{f = plus f} f", "plus f"),
        ("{down = n -> f -> cond n (f (down (minus n 1) f)) 0} down 2", "f -> f (f 0)"),
    ] {
        let limits = Limits::default().with_steps(1_000);
        for variant in ["lazyrec", "lazyrec:rules"] {
            assert_eq!(run_within(variant, term, &limits).unwrap(), normal_form);
        }
    }
    assert_eq!(result("lazyrec:force", "{fix = f -> f (fix f)}"), "{fix = f -> f (fix f)}");
}

#[test]
fn nothing_is_computed_twice() {
    let limits = Limits::default().with_steps(10_000);
    let doubling = "{go = n -> cond n ({half = go (minus n 1)} plus half half) 1} go 64";
    for variant in ["lazyrec", "lazyrec:rules"] {
        assert_eq!(run_within(variant, doubling, &limits).unwrap(), "18446744073709551616");
    }
}

#[test]
fn force_evaluates_fields_and_cuts_off_what_has_no_end() {
    let force = |source: &str| result("lazyrec:force", source);
    let range = "{val = 3, nxt = {val = 4, nxt = {val = 5, nxt = {}}}}";
    assert_eq!(force(&format!("{LISTS} range 3 6")), range);
    assert_eq!(force("{r = {v = 1}} {a = r, b = r}"), "{a = {v = 1}, b = {v = 1}}");
    assert_eq!(force("{e = div 1 0} {f = x -> e, g = e}"), "error: division by zero");

    let endless = force("{from = n -> {nxt = from (plus n 1)}} {all = from 0, after = plus 1 1}");
    assert!(endless.contains("{nxt = …}") && endless.ends_with(", after = 2}"));
}

#[test]
fn a_value_that_needs_itself_is_an_error_outside_functions_only() {
    for source in ["{a = a} a", "{r = (x -> {p = x}) (r p)} r p", "{a = {b = plus (a b) 1}} a b"] {
        assert_eq!(run("lazyrec", source).unwrap_err().kind(), ErrorKind::CyclicDefinition);
    }
    assert_eq!(result("lazyrec", "x -> {a = plus a 1} a"), "x -> plus a 1");
    assert_eq!(result("lazyrec", "x -> {a = x a} a"), "x -> x a");
}

#[test]
fn a_list_of_a_million_is_summed() {
    on_small_stack(|| {
        assert_eq!(result("lazyrec", &format!("{LISTS} sum (range 0 1000000)")), "499999500000");
    });
}

#[test]
fn a_loop_runs_in_constant_space() {
    let source = "{go = n -> cond n ({next = m -> minus m 1} go (next n)) 7} go 50000";
    for variant in ["lazyrec", "lazyrec:rules"] {
        assert_eq!(run_within(variant, source, &with_memory(64 << 10)).unwrap(), "7");
    }
}

#[test]
fn a_loop_that_defines_a_recursive_function_in_each_round_runs_in_constant_space() {
    let next = "{next = m -> cond m (minus m 1) (next m)}";
    let source = format!("{{go = n -> cond n ({next} go (next n)) 7}} go 50000");
    for (variant, bytes) in [("lazyrec", 1 << 20), ("lazyrec:rules", 256 << 10)] {
        assert_eq!(run_within(variant, &source, &with_memory(bytes)).unwrap(), "7");
    }
}

#[test]
fn recursive_fields_leak_nothing() {
    let before = live_bytes();
    for source in [
        "{ones = {val = 1, nxt = ones}} ones nxt nxt val",
        "{ones = {val = 1, nxt = ones}} ones",
        "{r = (x -> {p = x}) ((y -> y) r)} r p p",
        "{a = {b = a, c = div 1 0}} a b c",
        "{a = plus a 1} a",
        "x -> {a = x a, b = plus b a} x a b",
        &format!("{LISTS} sum (range 3 6)"),
    ] {
        for variant in ["lazyrec", "lazyrec:force", "lazyrec:rules", "lazyrec:rules:force"] {
            drop(run(variant, source));
            assert_eq!(live_bytes(), before, "{source}");
        }
    }
}

#[test]
fn every_argument_of_a_deep_unknown_head_is_reduced() {
    for depth in 1..40 {
        let nested =
            |inner: &str| format!("f -> {}f {inner}{}", "f (".repeat(depth), ")".repeat(depth));
        assert_eq!(result("lazyrec", &nested("(plus 1 2)")), nested("3"));
    }
}
