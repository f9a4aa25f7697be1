//! What the release did, as recorded in `tests/release`, still holds.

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

#[test]
fn a_case_file_that_the_release_wrote_passes() {
    assert_eq!(plkit(&["test", "tests/release/cases.jsonl"]).ok(), "325 passed, 0 failed\n");
}

#[test]
fn no_flag_json_field_or_exit_status_has_gone() {
    let calls = fs::read_to_string(root().join("tests/release/commands.jsonl")).unwrap();
    assert!(calls.lines().count() > 250);
    for line in calls.lines() {
        let call: Value = serde_json::from_str(line).unwrap();
        let words = call["args"].as_array().unwrap().iter().flat_map(Value::as_str);
        let args = Vec::from_iter(words.map(|word| if word == "plkit" { PLKIT } else { word }));
        let ran = plkit_with_input(&args, call["stdin"].as_str().unwrap());
        assert_eq!(ran.status, call["status"], "{args:?}: {ran:?}");
        if let Some(released) = call.get("json") {
            let now = serde_json::from_str(ran.out.lines().next().unwrap()).unwrap();
            assert!(keeps(&now, released), "{args:?}: {now} lacks a part of {released}");
        }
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
