//! What the releases did, as recorded in `tests/release`, still holds.

use std::fs;
use std::mem::discriminant;

use serde_json::Value;

use crate::support::{PLKIT, plkit, plkit_with_input, root};

/// Whether `now` has every field of `released`, with the same type.
fn keeps(now: &Value, released: &Value) -> bool {
    match (now, released) {
        (Value::Object(now), Value::Object(released)) => {
            released.iter().all(|(name, old)| now.get(name).is_some_and(|new| keeps(new, old)))
        }
        (Value::Array(now), Value::Array(released)) => {
            (released.is_empty() || !now.is_empty())
                && now.iter().zip(released).all(|(new, old)| keeps(new, old))
        }
        _ => discriminant(now) == discriminant(released),
    }
}

/// The exit status that `args` must have now, if it had the status `released`.
fn expected_status(args: &[&str], released: &Value) -> Value {
    // The releases refused to compare these two, and now a difference is found.
    if args == ["distinguish", "fiber", "lazyrec"] {
        return 1.into();
    }
    // The releases blamed the interpreter, with status 1, when its command
    // ended before its first answer. That is a failed connection, which has status 2.
    let ends_without_answer = args.ends_with(&["--", PLKIT, "nothing"]);
    if ends_without_answer { 2.into() } else { released.clone() }
}

#[test]
fn the_case_files_that_the_releases_wrote_pass() {
    for (release, cases) in [("5c0281d", 325), ("786ab04", 253)] {
        let file = format!("tests/release/{release}/cases.jsonl");
        assert_eq!(plkit(&["test", &file]).ok(), format!("{cases} passed, 0 failed\n"));
    }
}

#[test]
fn no_flag_json_field_or_exit_status_has_gone() {
    for (release, count) in [("5c0281d", 272), ("786ab04", 80)] {
        let file = root().join("tests/release").join(release).join("commands.jsonl");
        let calls = fs::read_to_string(file).unwrap();
        assert_eq!(calls.lines().count(), count);
        for line in calls.lines() {
            repeat_call(&serde_json::from_str(line).unwrap());
        }
    }
}

fn repeat_call(call: &Value) {
    let words = call["args"].as_array().unwrap().iter().flat_map(Value::as_str);
    let args = Vec::from_iter(words.map(|word| if word == "plkit" { PLKIT } else { word }));
    let ran = plkit_with_input(&args, call["stdin"].as_str().unwrap());
    assert_eq!(ran.status, expected_status(&args, &call["status"]), "{args:?}: {ran:?}");
    if let Some(released) = call.get("json") {
        let now = serde_json::from_str(ran.out.lines().next().unwrap()).unwrap();
        assert!(keeps(&now, released), "{args:?}: {now} lacks a part of {released}");
    }
}

#[test]
fn a_lost_field_or_a_changed_type_would_be_noticed() {
    let released = serde_json::json!({"rows": [{"line": 0}]});
    for (now, kept) in [
        (r#"{"rows": [{"line": 7, "added": true}]}"#, true),
        (r#"{"rows": [{"line": "7"}]}"#, false),
        (r#"{"rows": [{}]}"#, false),
        (r#"{"rows": []}"#, false),
    ] {
        assert_eq!(keeps(&serde_json::from_str(now).unwrap(), &released), kept, "{now}");
    }
}
