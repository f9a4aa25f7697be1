//! A hint names only what the language has, and what can help.

use crate::support::{result, run};

/// The messages and hints of all the errors in `source`.
fn advice(variant: &str, source: &str) -> String {
    let first = run(variant, source).unwrap_err();
    let errors = [&first].into_iter().chain(first.others());
    errors.map(|error| format!("{error}\n{}\n", error.hint().unwrap_or_default())).collect()
}

#[test]
fn text_from_elsewhere_is_recognised_and_is_the_only_complaint() {
    for (variant, source, words) in [
        ("fiber", "def f(x: Int): Int = x; f(1)", "a type annotation"),
        ("fiber", "val f: (Int, Int) => Int = g; 1", "a type annotation"),
        ("fvae", "val x: Int = 1; x", "a type annotation"),
        ("fvae", "|val x = 1;\n  |x + 2", "the margin of a Scala string"),
        ("xfiber", "val x = 1;\n|x + 2", "the margin of a Scala string"),
        ("fiber", "1 /* it's one */ + 2", "a comment starts with `//`"),
        ("bfae", "/** one:\n * two */ 1", "a comment starts with `//`"),
        ("lazyrec", "plus 1 /* é */ 2", "a comment starts with `//`"),
        ("fiber", "# what's this: one?\n1", "a comment starts with `//`"),
        ("fiber", "val ﬁrst = 1; ﬁrst", "a ligature (U+FB01): type `fi` instead"),
        ("fiber", "def f(x: boolean) = x; 1", "a type annotation"),
        ("fiber", "(x: a) => x", "a type annotation"),
        ("fiber", "1 + 2# three", "a comment starts with `//`"),
        ("fiber", "1 +\\n 2", "an escape from a string"),
        ("fiber", "\\n => n", "a lambda"),
        ("fiber", "1 : Nil", "type `::` instead"),
        ("fiber", "val X = Nil; 1 : X", "type `::` instead"),
        ("fiber", "1 : 2 :: Nil", "type `::` instead"),
        ("fiber", "true | false", "type `||` instead"),
        ("fiber", "1 ≤ 2", "type `<=` instead"),
        ("fvae", "1 + −2", "type `-` instead"),
        ("lazyrec", "plus 1 −2", "type `-` instead"),
    ] {
        let error = run(variant, source).unwrap_err();
        assert!(error.to_string().contains(words), "{source}: {error}");
        assert_eq!(error.others(), [], "{source}");
    }
}

#[test]
fn no_advice_names_what_is_lacking_or_cannot_help() {
    for (variant, source, unhelpful) in [
        ("fiber", "def f(x: Int): Int = x; f(1)", "::"),
        ("fiber", "x := 1", "::"),
        ("fiber", "true ? a : b", "::"),
        ("fiber", "if (x): 1 else: 2", "::"),
        ("lazyrec", "{a: B}", "annotation"),
        ("fvae", "|val x = 1;", "||"),
        ("fvae", "1 | 2", "||"),
        ("fvae", "1 & 2", "&&"),
        ("lazyrec", "{a: 1}", "::"),
        ("fvae", "1 ≤ 2", "<="),
        ("bfae", "4 ÷ 2", "`/`"),
        ("fvae", "3 − 1", "`-`"),
        ("lazyrec", "2 × 3", "`*`"),
        ("fiber", "x：Int", "type `:`"),
        ("fiber", "1 + / 2", "comment"),
        ("fiber", "val x = 1;", "remove"),
        ("fiber", "if (true) 1;", "remove"),
        ("fiber", "if (true) 1 2 else 3", "has an `else`"),
        ("xfiber", "try 1 2 catch f", "has a `catch`"),
        ("fiber", "l[0]", "a list is written"),
        ("fvae", "(1, 2)", "one argument"),
        ("fvae", "1 -> 2", "a function is written"),
        ("fiber", "if (true) 1", "LazyRec"),
        ("bfae", "Box(1) - 2", "FIBER"),
    ] {
        let advice = advice(variant, source);
        assert!(!advice.contains(unhelpful), "{source}: {advice}");
    }
    assert!(advice("fiber", "f 1").contains("a call has brackets"));
    assert!(advice("fiber", "1 / / one").contains("a comment starts with"));
    for source in ["f(1, 2)", "(x, y) => x"] {
        assert!(advice("fvae", source).contains("one argument"), "{source}");
    }
}

#[test]
fn a_language_that_can_read_the_text_is_named() {
    for (variant, source, reader) in [
        ("fvae", "if (1 < 2) 3 else 4", "FIBER"),
        ("fvae", "Box(1).get", "BFAE"),
        ("bfae", "try throw 1 catch e => e", "X-FIBER"),
        ("fiber", "{val = 1} (r -> r val) {val = 2}", "LazyRec"),
        ("lazyrec", "val x = 1; x", "FVAE"),
    ] {
        let error = plkit::variant(variant).unwrap().run(source, &Default::default()).unwrap_err();
        let last_advice = error.hint().unwrap().rsplit("; ").next().unwrap();
        assert_eq!(last_advice, format!("{reader} can read this program"), "{source}");
    }
}

#[test]
fn fields_that_need_each_other_are_shown_a_way_that_works() {
    let program = |odd| {
        format!(
            "{{even = n -> cond n ({odd} (minus n 1)) 1, odd = n -> cond n (even (minus n 1)) 0}}"
        )
    };
    let hint = advice("lazyrec", &format!("{} even 4", program("odd")));
    assert!(
        hint.contains("`{both = {even = …, odd = …}} both even`, and write `(both odd)`"),
        "{hint}"
    );
    assert_eq!(
        result("lazyrec", &format!("{{both = {}}} both even 4", program("(both odd)"))),
        "1"
    );

    assert!(advice("lazyrec", "{a = x -> c, b = a, c = b} a 0").contains("need each other"));
    let three = "{a = n -> b n, b = n -> c n, c = n -> a n} a 1";
    assert!(advice("lazyrec", three).contains("need each other"));
    assert!(advice("lazyrec", "{both = b, b = both} both").contains("`(whole b)`"));
    for source in ["{a = b, b = a -> a} a", "{r = {a = 1}, a = b, b = r a} a"] {
        assert!(advice("lazyrec", source).contains("move the definition"), "{source}");
    }
}

#[test]
fn a_field_that_hides_what_it_meant_to_use_is_told_so() {
    for (source, hidden) in [
        ("(val -> {val = val}) 1 val", "hides the parameter `val`"),
        ("{n = 1, n = plus n 1} n", "hides the other field `n`"),
        ("{n = 1} {n = plus n 1} n", "hides the other field `n`"),
        ("{plus = plus} plus", "hides the operation `plus`"),
    ] {
        assert!(advice("lazyrec", source).contains(hidden), "{source}");
    }
    assert!(!advice("lazyrec", "{a = plus a 1} a").contains("hides"));
}
