use serde_json::json;

use crate::support::plkit;

#[test]
fn json_lists_the_occurrences_in_the_order_of_the_text() {
    let ran = plkit(&["scope", "--json", "--lang", "fvae", "-e", "val x = y; // 한글\n\tx => x"]);
    let expected = json!({"occurrences": [
        {"name": "x", "line": 1, "column": 5, "role": "binding"},
        {"name": "y", "line": 1, "column": 9, "role": "free"},
        {"name": "x", "line": 2, "column": 2, "role": "binding", "shadows": 0},
        {"name": "x", "line": 2, "column": 7, "role": "bound", "binder": 2},
    ]});
    assert_eq!((ran.status, ran.json()), (0, expected));
}

#[test]
fn a_name_that_a_record_may_hide_is_left_to_the_run() {
    let scope =
        |format| plkit(&["scope", "--format", format, "--lang", "lazyrec", "-e", "lst -> lst val"]);
    let occurrences = &scope("json").json()["occurrences"];
    assert_eq!(
        (occurrences[1].get("decided_at_run_time"), &occurrences[2]["decided_at_run_time"]),
        (None, &json!(true))
    );
    assert!(scope("text").ok().contains("val  decided at run time"));
}

#[test]
fn a_text_with_no_names_or_with_an_error_says_so() {
    assert!(plkit(&["scope", "--lang", "fiber", "-e", "1"]).ok().ends_with("has no names.\n"));
    plkit(&["scope", "--lang", "fiber", "-e", "x +"]).fails(3, "syntax error");
}
