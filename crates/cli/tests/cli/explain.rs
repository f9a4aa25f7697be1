use serde_json::json;

use crate::support::plkit;

#[test]
fn derive_gives_a_tree_of_judgments_and_marks_the_one_that_failed() {
    let tree = plkit(&["derive", "--json", "--lang", "fvae", "-e", "1 + 2"]).json();
    assert_eq!((&tree["rule"], &tree["judgment"]), (&json!("Add"), &json!("∅ ⊢ 1 + 2 ⇒ 3")));
    assert_eq!(
        tree["premises"][1],
        json!({"rule": "Num", "judgment": "∅ ⊢ 2 ⇒ 2", "value": "2", "premises": []})
    );

    let failed = plkit(&["derive", "--format", "json", "--lang", "fvae", "-e", "1 + x"]);
    let tree = failed.json();
    assert_eq!((failed.status, tree.get("error")), (1, None));
    assert_eq!(tree["premises"][1]["error"], "free identifier");
}

#[test]
fn derive_points_to_trace_and_both_report_syntax_errors() {
    plkit(&["derive", "--lang", "xfiber", "-e", "1"]).fails(2, "use `trace`");
    plkit(&["derive", "--lang", "fvae", "-e", "1 +"]).fails(3, "syntax error");
    plkit(&["trace", "--lang", "lazyrec", "-e", "("]).fails(3, "syntax error");
}

#[test]
fn trace_gives_states_and_the_outcome() {
    let trace = plkit(&["trace", "--json", "--lang", "xfiber", "-e", "1 + 2"]).json();
    assert_eq!((trace["states"].as_array().unwrap().len(), &trace["value"]), (5, &json!("3")));

    let endless = plkit(&[
        "trace",
        "--json",
        "--show",
        "7",
        "--max-steps",
        "99",
        "--lang",
        "xfiber",
        "-e",
        "def f(n) = f(n + 1); f(0)",
    ]);
    assert_eq!((endless.status, &endless.json()["error"]), (4, &json!("limit exceeded")));
    assert_eq!((&endless.json()["omitted"], endless.json().get("endless")), (&json!(93), None));
}

#[test]
fn a_program_that_never_ends_is_marked_so_in_json() {
    let omega =
        |command: &[&str]| plkit(&[command, &["--json", "-e", "(w => w(w))(w => w(w))"]].concat());
    let (tree, trace) =
        (omega(&["derive", "--lang", "fvae"]), omega(&["trace", "--lang", "xfiber"]));
    assert_eq!((tree.status, trace.status), (4, 4));
    for outcome in [&tree.json()["outcome"], &trace.json(), &omega(&["compare"]).json()[0]] {
        assert_eq!(
            (&outcome["error"], &outcome["endless"]),
            (&json!("limit exceeded"), &json!(true))
        );
        assert!(!outcome.to_string().contains("--max-steps"));
    }
}

#[test]
fn side_conditions_are_no_premises_and_blanks_have_answers() {
    let derive = |flags: &[&str]| {
        plkit(&[&["derive", "--lang", "bfae", "-e", "val b = Box(1); b"], flags].concat())
    };
    let tree = derive(&["--json"]).json();
    let [new_box, name] = [1, 2].map(|index| &tree["premises"][index]);
    assert_eq!((&name["conditions"], &name["premises"]), (&json!(["b ∈ Domain(σ₁)"]), &json!([])));
    assert_eq!(new_box["conditions"], json!(["a₁ ∉ Domain(∅)"]));
    assert_eq!(derive(&["--json", "--hide", "2"]).json()["answers"].as_array().unwrap().len(), 2);
    derive(&["--hide", "99"]).fails(2, "only 9 to hide");
    derive(&["--width", "20"]).fails(2, "150 to 5000 points");
    derive(&["--fragment", "--format", "html"]).fails(2, "only with --format latex");
}

#[test]
fn the_teacher_chooses_what_is_hidden_and_where_its_key_goes() {
    for (command, lang) in [("derive", "fvae"), ("trace", "xfiber")] {
        let hide = |flags: &[&str]| {
            plkit(&[&[command, "--lang", lang, "-e", "1 + 2 * 3"], flags].concat())
        };
        let question = hide(&["--hide-at", "2,4-5", "--key", "omit"]).ok();
        let key = hide(&["--hide-at", "2,4-5", "--key", "only"]).ok();
        assert_eq!(format!("{question}\n{key}"), hide(&["--hide-at", "2,4-5"]).ok());
        assert_eq!(question.lines().filter(|line| line.contains("___(")).count(), 3);
        assert_eq!(hide(&["--hide", "2", "--json"]).json()["answers"].as_array().unwrap().len(), 2);
        hide(&["--hide-at", "1"]).fails(2, "has the program");
        hide(&["--hide-at", "99"]).fails(2, "no line 99");
        hide(&["--hide-at", "5-2"]).fails(2, "a range such as");
        hide(&["--slide", "--hide", "1"]).fails(2, "either the question or its key");
        hide(&["--key", "only"]).fails(2, "needs --hide");
    }
}

#[test]
fn every_command_that_reads_a_program_can_fix_its_notation() {
    let printed = "val f = 𝜆𝑥.𝑥 × 2 in f(21)";
    for command in ["run", "parse", "scope", "derive", "trace", "compare", "translate --to fiber"] {
        let run = |flags: &[&str]| {
            plkit(&[&Vec::from_iter(command.split(' ')), &["--lang", "fvae"][..], flags].concat())
        };
        let ran = run(&["--fix", "-e", printed]);
        assert!(ran.err.contains("fixed <argument>:1:14: replaced `×` by `*`"), "{ran:?}");
        assert_eq!(
            (ran.status, ran.out),
            (0, run(&["--fix", "-e", "val f = x => x * 2; f(21)"]).ok())
        );
    }
    plkit(&["run", "--lang", "fvae", "-e", printed]).fails(3, "with --fix");
    assert!(plkit(&["compare", "--fix", "-e", "(λx:num.x)(7)"]).out.contains("7: Number"));
}

#[test]
fn scope_draws_an_arrow_for_each_bound_name() {
    let scope = |format| {
        plkit(&["scope", "--format", format, "--lang", "fvae", "-e", "val x = 1;\n(x => x + y)(x)"])
            .ok()
    };
    let page = scope("html");
    let count = |class: &str| page.matches(&format!("class=\"{class}\"")).count();
    assert_eq!(["binding", "arrow", "free"].map(count), [2, 2, 1]);
    let latex = scope("latex");
    assert_eq!((latex.matches("\\framebox").count(), latex.matches("\n\\qbezier").count()), (2, 2));
}

#[test]
fn compare_succeeds_whatever_it_shows() {
    let ran = plkit(&["compare", "--json", "--variants", "fiber,fvae", "-e", "1 / 0"]);
    let rows = ran.json();
    assert_eq!(
        (ran.status, &rows[0]["variant"], &rows[0]["error"]),
        (0, &json!("fiber"), &json!("division by zero"))
    );
    assert_eq!(
        (&rows[1]["error"], &rows[1]["lacks"]),
        (&json!("syntax error"), &json!("division"))
    );
}
