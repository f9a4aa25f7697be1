use crate::support::{PLKIT, Ran, plkit_with_input};

fn repl(lang: &str, input: &str) -> Ran {
    plkit_with_input(&["repl", "--lang", lang], input)
}

#[test]
fn definitions_persist_and_inputs_take_several_lines() {
    let input = "val (a, b) = (1, 2);\ndef f(n) =\n  if (n < 1) a\n  else b * f(n - 1)\n// a comment\n\nf(3)";
    assert_eq!(repl("fiber", input).ok(), "a = 1\nb = 2\nf = <function>\n8\n");
    assert_eq!(
        repl("lazyrec", "one = 1\n{two = plus one\none}\nmult two two").ok(),
        "one = 1\n{two = plus one one}\n4\n"
    );
}

#[test]
fn boxes_keep_their_contents_and_an_error_loses_nothing() {
    let ran = repl(
        "bfae",
        "val b = Box(1)\nb.set(2)\nval f = x => x(0)\nb.set(3); f(1)\nval b = )\n:oops\nb.get",
    );
    assert_eq!((ran.status, ran.out.as_str()), (0, "b = <box>\n2\nf = <function>\n2\n"));
    for words in
        ["not a function", "3 │ val f = x => x(0)", "syntax error", "unknown command `:oops`"]
    {
        assert!(ran.err.contains(words), "{}", ran.err);
    }
}

#[test]
fn the_language_and_the_scoping_change_with_the_definitions_kept() {
    let input = "val n = 1\nval f = x => n\nval n = 2\nf(0)\n:scoping dynamic\nf(0)\n:lang xfiber\nvcc k; k(f(0))\n:quit\n3";
    let out = repl("fvae", input).ok();
    assert!(
        out.ends_with("\n1\nfvae with dynamic scoping\n2\nxfiber with static scoping\n1\n"),
        "{out}"
    );
}

#[test]
fn a_continuation_can_come_back_to_an_earlier_definition() {
    assert_eq!(
        repl("xfiber", "val k = vcc c; c\nval n = 2\nk(5)\nk * n").ok(),
        "k = <continuation>\nn = 2\nk = 5\n10\n"
    );
}

#[test]
fn derive_trace_and_compare_see_the_definitions() {
    let out = repl(
        "bfae",
        "val b = Box(1) // one\nb.set(7)\n:derive b.get\n:trace b.set(0)\n:compare b.get\n:help",
    )
    .ok();
    for words in ["[GetBox] σ₁, M₁ ⊢ b.get ⇒ 7, M₁", "M₂ = [a₁ ↦ 0]", ":load FILE"]
    {
        assert!(out.contains(words), "{out}");
    }
    assert!(
        out.lines().any(|line| line.starts_with("bfae, bfae:dynamic") && line.ends_with(" 7")),
        "{out}"
    );
}

#[test]
fn load_runs_a_file_and_keeps_its_definitions() {
    let input = ":load specs/examples/collatz.fiber\nsteps(6, 0)\n:load specs/examples/primes.lazyrec\nrem 7 4";
    let out = repl("fiber", input).ok();
    assert!(out.contains("(97, 118)\n8\n") && out.ends_with("\n29\n3\n"), "{out}");
}

#[test]
fn positions_are_those_of_the_text_that_is_shown() {
    assert!(repl("fiber", "def f(n) = zz\nf(1)").err.contains("<repl>:1:12"));
    let out = repl("bfae", "val b = Box(1)\n:compare 1 + 2").ok();
    assert!(out.contains(" 1 │ 1 + 2\n") && !out.contains("Box"), "{out}");
}

#[test]
fn load_reads_a_path_as_a_shell_would_and_keeps_the_scoping() {
    let home = tempfile::tempdir().unwrap();
    std::fs::write(home.path().join("my file.fvae"), "val f = x => n;\nval n = 2;\nf(0) + m")
        .unwrap();
    let input =
        ":lang fiber:dynamic\n:load specs/examples/primes.lazyrec\n:load ~/my\\ file.fvae\nf(0)";
    let mut command = assert_cmd::Command::new(PLKIT);
    command.arg("repl").env("HOME", home.path()).env("USERPROFILE", home.path());
    let ran = command.current_dir(crate::support::root()).write_stdin(input).output().unwrap();
    let [out, err] = [ran.stdout, ran.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert!(out.contains("fvae with dynamic scoping") && out.ends_with("\n2\n"), "{out}");
    assert!(out.contains("stayed behind: `from`, `rem`"), "{out}");
    assert!(err.contains("my file.fvae:3:8") && err.contains("3 │ f(0) + m"), "{err}");
}

#[test]
fn a_command_is_heard_on_a_continuation_line_and_suggested_for_its_bare_word() {
    assert_eq!(repl("fiber", "(1\n:: Nil).head\n1 +\n:quit\n2").ok(), "1\n");
    let ran = repl("fiber", "1 +\n:env\nexit\nquit()\nhelp\nval exit = 3\nexit");
    assert_eq!(ran.out, "nothing is defined\nexit = 3\n3\n");
    assert_eq!([":quit", ":help"].map(|command| ran.err.matches(command).count()), [2, 1]);
}

#[test]
fn env_lists_scope_explains_and_reset_forgets() {
    let out = repl("bfae", "val b = Box(7)\n:env\n:scope x => b\n:reset\n:env").ok();
    assert!(
        out.contains("b = <box> at a₁\na₁ ↦ 7\n") && out.contains("2:6  b  bound to 1:5"),
        "{out}"
    );
    assert!(out.ends_with("nothing is defined\nnothing is defined\n"), "{out}");
}

#[test]
fn derivations_and_traces_can_be_written_to_files() {
    let folder = tempfile::tempdir().unwrap();
    let [latex, page] = ["a proof.tex", "steps.html"].map(|name| folder.path().join(name));
    let input = format!(
        "val n = 2\n:derive n > 1 > {}\n:trace n > 1 > {}",
        latex.display(),
        page.display()
    );
    assert_eq!(repl("fiber", &input).ok().matches("written to").count(), 2);
    let [latex, page] = [latex, page].map(|path| std::fs::read_to_string(path).unwrap());
    assert!(
        latex.contains("\\begin{document}") && page.contains("val n = 2\nn &gt; 1</pre>"),
        "{page}"
    );
    let json = folder.path().join("proof.json");
    repl("fiber", &format!(":derive 1 > {}", json.display()));
    assert!(std::fs::read_to_string(json).unwrap().starts_with(r#"{"rule":"Int""#));
    assert!(repl("fiber", ":derive 1 > no/such/folder.tex").err.contains("cannot write"));
}
