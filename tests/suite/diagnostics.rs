//! A snapshot of each rendering. That valid programs give no error is asserted by the cases.

use plkit::{Diagnostic, ErrorKind};

use crate::support::run;

macro_rules! renderings {
    ($($name:ident: $variant:literal, $kind:ident, $source:expr;)*) => {$(
        #[test]
        fn $name() {
            let error = run($variant, &$source).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::$kind);
            assert!(error.to_string().starts_with(error.kind().name()));
            insta::with_settings!({ prepend_module_to_snapshot => false, omit_expression => true }, {
                insta::assert_snapshot!(error.render("program", &$source));
            });
        }
    )*};
}

renderings! {
    missing_operand: "fvae", Syntax, "1 +";
    empty_program: "fiber", Syntax, "// nothing\n";
    unclosed_bracket: "fiber", Syntax, "val x = (1 + 2;\nx * 3";
    bracket_left_open_lines_ago: "fiber", Syntax, "f(1,\n  2,\n\n  3";
    wrong_closing_bracket: "bfae", Syntax, "{ 1 + 2 )";
    independent_errors: "fiber", Syntax, "val a = 1 +;\nval b = (2 3);\nval c = 4;\nf(a,, b)";
    repeated_parameter: "fiber", Syntax, "def f(a, b, a) = 1; 2";
    keyword_as_a_name: "bfae", Syntax, "val Box = 1; 2";
    trailing_semicolon: "fiber", Syntax, "val x = 1; x;";
    semicolon_without_a_rest: "bfae", Syntax, "Box(1).get;";
    missing_semicolon: "fiber", Syntax, "val x = 1\nval y = 2;\nx + y";
    if_without_else: "fiber", Syntax, "val x = if (true) 1;\nx";
    try_without_catch: "xfiber", Syntax, "try 1";
    vcc_in_fiber: "fiber", Syntax, "vcc k; k(1)";
    try_in_fiber: "fiber", Syntax, "try (1 + 2) catch e => 0";
    minus_in_fvae: "fvae", Syntax, "3 - 1";
    typographic_symbols: "fiber", Syntax, "val f = λx ⇒ x × 2;\nf(−1) + “one”";
    arrow_in_lazyrec: "lazyrec", Syntax, "x → x";
    wide_characters_and_tabs: "fvae", Syntax, "// 한글\r\n\t1 + 값 + é";
    control_characters: "fvae", Syntax, "1 + \u{1b}[31m // \u{7}\u{9b}\u{202e}";
    long_line_is_a_window: "fvae", Syntax, format!("{0}({0}* 2", "1 + ".repeat(150_000));
    integer_too_large: "fvae", LimitExceeded, format!("1 + {}", "9".repeat(3_000_000));
    throw_in_fiber: "fiber", FreeIdentifier, "throw (1)";
    misspelt_name: "fvae", FreeIdentifier, "val count = 1;\ncuont + 1";
    return_outside_a_function: "xfiber", FreeIdentifier, "1 + return 2";
    function_as_an_operand: "fvae", InvalidOperation, "val f = x => x; 1 + f";
    equality_on_booleans: "fiber", InvalidOperation, "val done = true; done == false";
    sugar_is_named_as_written: "fiber", InvalidOperation, "1 > (2, 3)";
    long_value_is_shortened: "fiber", InvalidOperation,
        "def upTo(n) = if (n == 0) Nil else n :: upTo(n - 1);\nupTo(100) - 1";
    division_by_zero: "fiber", DivisionByZero, "10 % (3 - 3)";
    not_a_function: "fiber", NotAFunction, "val total = 42;\ntotal(1)";
    not_a_box: "bfae", NotABox, "val n = 1; n.set(2)";
    not_a_boolean: "fiber", NotABoolean, "Nil && true";
    not_a_tuple: "fiber", NotATuple, "val (a, b) = 5; a";
    not_a_list: "fiber", NotAList, "1 :: 2";
    wrong_number_of_arguments: "fiber", WrongNumberOfArguments, "def add(a, b) = a + b;\nadd(1)";
    index_out_of_range: "fiber", IndexOutOfRange, "(1, 2)._3";
    empty_list: "fiber", EmptyList, "(1 :: Nil).tail.head";
    uncaught_exception: "xfiber", UncaughtException, "1 + throw (2, true)";
    cyclic_definition: "lazyrec", CyclicDefinition, "{\n  a = plus b 1,\n  c = mult 2 c\n} c";
    defined_further_right: "lazyrec", FreeIdentifier, "{a = plus b 1, b = 2} a";
    record_as_an_operand: "lazyrec", InvalidOperation, "(n -> plus {v = n} 1) 4";
    too_many_arguments_for_an_operation: "lazyrec", NotAFunction, "plus 1 2 3";
    function_argument_without_brackets: "lazyrec", Syntax, "f x -> x";
}

#[test]
fn errors_can_cross_threads() {
    fn boxed(error: Diagnostic) -> Box<dyn std::error::Error + Send + Sync> {
        Box::new(error)
    }
    let error = std::thread::spawn(|| boxed(run("fvae", "x").unwrap_err())).join().unwrap();
    assert_eq!(error.to_string(), "free identifier: `x` is not defined");
}

#[test]
fn a_form_that_stops_halfway_says_what_that_form_needed() {
    for (variant, source, expected) in [
        ("fiber", "val if = 1; 2", "`(` or a name"),
        ("fiber", "val x 1; 2", "`=`"),
        ("fiber", "if x 1 else 2", "`(`"),
        ("fiber", "def f = 1; 2", "`(`"),
        ("fiber", "def f() = 1; def 2", "a name"),
        ("fiber", "() + 1", "`=>`"),
        ("xfiber", "vcc k 1", "`;`"),
        ("bfae", "Box 1", "`(`"),
        ("lazyrec", "f {a 1}", "`=`"),
    ] {
        let message = run(variant, source).unwrap_err().to_string();
        assert!(message.contains(&format!("expected {expected}, found")), "{source}: {message}");
    }
}
