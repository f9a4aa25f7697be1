//! Deep recursion and long loops.

use plkit::ErrorKind;

use crate::support::{on_small_stack, run, run_within, with_memory};

#[test]
fn recursion_a_million_calls_deep_gives_its_value() {
    on_small_stack(|| {
        let source = "def sum(n) = if (n == 0) 0 else n + sum(n - 1); sum(1000000)";
        for variant in ["fiber", "xfiber", "fiber:rules", "xfiber:rules"] {
            assert_eq!(run(variant, source).unwrap(), "500000500000");
        }
    });
}

#[test]
fn tail_calls_run_in_constant_space() {
    let mut limits = with_memory(64 << 10).with_steps(300_000);
    limits.depth = 16;
    let loops = [
        ("fvae", "val f = g => val h = g; h(h); f(f)"),
        ("bfae", "val b = Box(0); val f = g => { b.set(b.get + 1); g(g) }; f(f)"),
        ("fiber", "def a(n) = n < 0 || b(n + 1); def b(n) = if (n < 0) 0 else a(n); a(0)"),
        ("xfiber", "def a(n) = vcc k; val m = n + 1; a(m); a(0)"),
    ];
    for (lang, source) in loops {
        for strategy in ["rules", "dynamic"] {
            let error = run_within(&format!("{lang}:{strategy}"), source, &limits).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::LimitExceeded);
            assert!(error.to_string().contains("300000 steps"), "{lang}:{strategy}: {error}");
        }
    }
}

#[test]
fn capturing_a_continuation_does_not_copy_the_stack() {
    // 5,000 copies of a stack 5,000 calls deep would need hundreds of MiB.
    let source = "
        def keep(n, ks) = if (n == 0) 0 else 0 + keep(n - 1, (vcc k; k) :: ks);
        def under(depth) = if (depth == 0) keep(5000, Nil) else 1 + under(depth - 1);
        under(5000)";
    for variant in ["xfiber", "xfiber:rules"] {
        assert_eq!(run_within(variant, source, &with_memory(16 << 20)).unwrap(), "5000");
    }
}

#[test]
fn many_definitions_keep_their_meaning_past_the_length_of_a_chain() {
    let mut source = "def even(n) = n == 0 || odd(n - 1); def odd(n) = !even(n);".to_owned();
    for index in 0..200 {
        source += &format!("val v{} = {index}; def f{index}(x) = x + v{};", index % 50, index % 50);
    }
    source += "def sum(n) = if (n == 0) 0 else f7(n) + sum(n - 1); (even(3), v7, sum(100))";
    assert_eq!(run("fiber:rules", &source).unwrap(), "(false, 157, 5750)");
    assert_eq!(run("fiber:dynamic", &source).unwrap(), "(false, 157, 20750)");
}
