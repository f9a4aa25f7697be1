use plkit::{Comparison, Limits, all_variants, compare};

fn among(names: &[&str], source: &str) -> Comparison {
    let variants: Vec<_> = names.iter().map(|name| plkit::variant(name).unwrap()).collect();
    compare(&variants, source, &Limits::default().with_steps(10_000))
}

#[test]
fn variants_that_agree_are_grouped_and_the_first_difference_is_shown() {
    let source = "val n = 1; val f = x => x + n; val n = 100; f(0)";
    let comparison = compare(&all_variants(), source, &Limits::default());
    let groups: Vec<_> = comparison.rows.iter().map(|row| row.group).collect();
    assert_eq!(groups, [0, 1, 0, 1, 0, 1, 0, 1, 2]);
    let expected = "fvae and fvae:dynamic part here:
  fvae          looks up `n` at 1:29 and finds 1
  fvae:dynamic  looks up `n` at 1:29 and finds 100";
    assert_eq!(
        Vec::from_iter(comparison.divergences().iter().map(ToString::to_string)),
        [expected]
    );
}

#[test]
fn runs_can_part_at_a_check_or_at_which_function_they_find() {
    let moments = |comparison: Comparison| {
        comparison.divergences()[0].moments.each_ref().map(ToString::to_string)
    };
    let [fvae, fiber] = moments(among(&["fvae", "fiber"], "7(missing)"));
    assert!(fvae.starts_with("stops at 1:1 with not a function"), "{fvae}");
    assert_eq!(fiber, "looks up `missing` at 1:3 and finds nothing");

    let source = "val g = x => 1; val f = x => g(x); val g = x => f(x); 0 <= 1 && f(0)";
    let [lexical, dynamic] = moments(among(&["fiber", "xfiber:dynamic"], source));
    assert_eq!(lexical, "looks up `g` at 1:30 and finds the function whose body is at 1:14");
    assert!(dynamic.ends_with("at 1:49"), "{dynamic}");
}

#[test]
fn a_language_that_cannot_read_a_program_is_told_what_it_lacks() {
    for (variant, source, construct) in [
        ("fvae", "val t = 1; if (t < 2) 3 else 4", Some("conditionals")),
        ("fvae", "Box(1).get", Some("boxes")),
        ("fvae", "1; 2", Some("sequences")),
        ("bfae", "3 - 1", Some("subtraction or negation")),
        ("bfae", "(1, 2)", Some("tuples or several arguments")),
        ("fiber", "val b = Box(1); b.set(2)", Some("boxes")),
        ("fiber", "try (1 + 2) catch e => 0", Some("exceptions")),
        ("fiber", "vcc k; 1", Some("continuations")),
        ("fiber", "{a = 1} a", Some("records")),
        ("fiber", "plus 1 2", Some("application without brackets")),
        ("lazyrec", "1 + 2", Some("infix operators")),
        ("fiber", "1 +", None),
    ] {
        assert_eq!(among(&[variant], source).rows[0].lacks, construct, "{source}");
    }
}

#[test]
fn a_typo_shows_as_each_language_sees_it() {
    let table = among(&["fvae", "fiber", "xfiber"], "val y = (1, 2);\nif (true) y").to_string();
    let rows: Vec<_> = table.lines().skip(1).collect();
    assert!(rows.len() == 2 && rows[0].ends_with("found `,` (at 1:11)"), "{table}");
    assert!(rows[1].starts_with("fiber, xfiber") && rows[1].contains("expected `else`"), "{table}");
}

#[test]
fn the_variants_of_one_language_share_a_parse() {
    use plkit::fvae::{self, Fvae};
    thread_local!(static PARSES: std::cell::Cell<usize> = const { std::cell::Cell::new(0) });

    struct Counted(i64);
    impl plkit::Language for Counted {
        type Form = fvae::Form;
        type Value = fvae::Value;

        const LEXICON: plkit::syntax::Lexicon = <Fvae>::LEXICON;

        fn name(&self) -> String {
            self.0.to_string()
        }

        fn grammar<'t>() -> plkit::syntax::grammar::Rule<'t, fvae::Expr> {
            <Fvae>::grammar()
        }

        fn parse(source: &str, limits: &Limits) -> Result<fvae::Expr, plkit::Diagnostic> {
            PARSES.set(PARSES.get() + 1);
            <Fvae>::parse(source, limits)
        }

        fn eval(
            &self,
            program: &fvae::Expr,
            run: &mut plkit::Run,
        ) -> Result<fvae::Value, plkit::Diagnostic> {
            Fvae::new().with_binding("n", self.0).eval(program, run)
        }
    }
    for (source, partings) in [("n", 2), ("n - 1", 0)] {
        PARSES.set(0);
        let comparison = compare(&[1, 2, 3].map(|n| Counted(n).into()), source, &Limits::default());
        assert_eq!((comparison.divergences().len(), PARSES.get()), (partings, 1));
    }
}

#[test]
fn a_limit_is_no_parting_and_each_limit_has_its_own_line() {
    let source = "def f(n) = if (n == 0) 0 else 1 + f(n - 1); f(3000)";
    let comparison = among(&["fiber", "fiber:dynamic"], source);
    assert_eq!(comparison.rows[0].outcome.as_deref(), Ok("3000"));
    assert!(
        comparison.rows[1].outcome.is_err() && comparison.divergences().is_empty(),
        "{comparison}"
    );

    let mut limits = Limits::default().with_steps(2_000);
    limits.depth = 500;
    let variants = ["fiber", "fiber:dynamic"].map(|name| plkit::variant(name).unwrap());
    let table = compare(&variants, source, &limits).to_string();
    assert!(
        table.contains("call depth over 500") && table.contains("more than 2000 steps"),
        "{table}"
    );
}
