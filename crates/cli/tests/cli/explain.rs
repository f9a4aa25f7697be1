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
        "def f() = f(); f()",
    ]);
    assert_eq!((endless.status, &endless.json()["error"]), (4, &json!("limit exceeded")));
    assert_eq!(endless.json()["omitted"], 93);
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

#[test]
fn completions_know_the_commands() {
    for shell in ["bash", "zsh", "fish"] {
        let script = plkit(&["completions", shell]).ok();
        assert!(
            script.contains("distinguish")
                && script.contains("in-place")
                && script.contains("lazyrec")
        );
    }
}
