//! The libraries name no flag, so the command adds its own to their messages.

use crate::support::{plkit, plkit_with_input};

#[test]
fn a_limit_names_its_flag() {
    let endless = "def f(n) = 1 + f(n); f(0)";
    for (flag, value, source) in [
        ("--max-steps", "10", endless),
        ("--timeout", "0", endless),
        ("--max-depth", "10", endless),
        ("--max-memory", "1", "def f(l) = f(1 :: l); f(Nil)"),
        ("--max-stack", "0", endless),
        ("--max-integer-bits", "8", "100 * 100"),
        ("--max-source", "0", "1"),
        ("--max-nesting", "1", "((1))"),
        ("--max-output", "0", "1"),
    ] {
        plkit(&["run", "--lang", "fiber:rules", flag, value, "-e", source])
            .fails(4, &format!("(raise it with {flag})"));
    }
}

#[test]
fn a_program_of_another_language_is_told_how_to_choose_that() {
    plkit(&["run", "--lang", "fiber", "-e", "vcc k; 1"]).fails(3, "use `--lang xfiber`");
    let ran = plkit_with_input(&["repl", "--lang", "fvae"], ":scope Box(1).get\n");
    assert!(ran.err.contains("use `:lang bfae`"), "{ran:?}");
}

#[test]
fn a_derivation_that_is_cut_names_the_flag_that_shows_more() {
    let shown = plkit(&["derive", "--lang", "fvae", "--show", "1", "-e", "1 + 2"]).ok();
    assert!(shown.contains("Left out: 2 more judgments (--show raises the bound)."), "{shown}");
}
