//! Programs as exams and textbooks print them.

use plkit::Limits;
use plkit::explain::Options;
use plkit::semantics::View;
use plkit_cose212::registry;

use crate::explain::derive;

fn fixed(variant: &str, source: &str) -> String {
    registry().variant(variant).unwrap().fix(source, &Limits::default()).text
}

#[test]
fn the_notation_of_exams_becomes_a_program() {
    for (variant, printed, program) in [
        ("fvae", "(λx.λy. x × y)(2)(3 ∗ 4)", "(x => y => x * y)(2)(3 * 4)"),
        ("fvae", "λf x.f(x)", "f => x => f(x)"),
        ("fvae", "𝑣𝑎𝑙 𝑓𝑜𝑜 = 𝜆ℎ.ℎ; 𝑓𝑜𝑜(𝟏)", "val foo = h => h; foo(1)"),
        ("fvae", "val x = val y = 1 in y in\nx", "val x = val y = 1; y;\nx"),
        ("fvae", "val x = 1 // one\nin x", "val x = 1 // one\n; x"),
        ("rfae", "/* FACE */ if (1 ≤ 2) −1 else 2", "// FACE\nif (1 <= 2) -1 else 2"),
        ("rfae", "/* a × b\n   in λx. */\n1 /* one */", "// a × b\n   // in λx.\n1 // one"),
        ("mfae", "var x = 1 in x", "var x = 1; x"),
        ("fiber", "(λa b.a)(λ.1, λ(c, d).c)", "((a, b) => a)(() => 1, (c, d) => c)"),
        ("trfae", "λf:(num → num) → bool.f", "(f: (Number => Number) => Boolean) => f"),
        ("lazyrec", "(λx.plus x x) 1", "(x -> plus x x) 1"),
    ] {
        assert_eq!(fixed(variant, printed), program);
        assert!(
            registry().variant(variant).unwrap().run(program, &Limits::default()).is_ok(),
            "{program}"
        );
    }
}

#[test]
fn what_is_not_sure_stays_as_it_is() {
    for (variant, source) in [
        ("fvae", "val in = 1; in + in"),
        ("fvae", "val x = 1; x in x"),
        ("fvae", "1 /* λx.x"),
        ("fvae", "1 ≤ 2"),
        ("fvae", "λ1.1"),
        ("fvae", "1 // λx.x ×"),
        ("trfae", "λx.x"),
        ("lazyrec", "2 × 3"),
    ] {
        assert_eq!(fixed(variant, source), source);
    }
}

#[test]
fn an_error_carries_the_edits_of_the_whole_text() {
    let source = format!("1{}", " × 2".repeat(50));
    let error = plkit::variant("fvae").unwrap().run(&source, &Limits::default()).unwrap_err();
    assert_eq!(error.edits().len(), 50);
    assert_eq!((error.edits()[0].span, &*error.edits()[0].replacement), (error.span(), "*"));
}

#[test]
fn an_expression_of_a_derivation_reads_back_as_the_program() {
    let registry = registry();
    let mut lambda_count = 0;
    for name in ["fvae", "bfae", "fiber", "rfae", "mfae"] {
        let variant = registry.variant(name).unwrap();
        let core = |source: &str| variant.show_core(source, View::Text, &Limits::default());
        let programs =
            registry.language(name).unwrap().generator().unwrap().with_size(8).programs(0);
        for source in programs.take(150) {
            let goal = derive(name, &source, &Options::default()).root.goal;
            let (_, printed) = goal.split_once(" ⊢ ").unwrap();
            // A short name stands for a long part, or is one that desugaring has made up.
            if !printed.contains(|character| ('₀'..='₉').contains(&character)) {
                // FIBER reads the `-1` of a core tree as `1 * -1`, so both sides are read once more.
                let expected = core(&core(&source).unwrap());
                assert_eq!(core(&fixed(name, printed)), expected, "{printed}");
                lambda_count += usize::from(printed.contains('λ'));
            }
        }
    }
    assert!(lambda_count > 100, "{lambda_count}");
}
