use plkit::{Registration, Registry, fiber::Fiber};
use serde_json::{Value, json};

fn ask(registry: &Registry, request: Value) -> Value {
    crate::reply(registry, serde_json::from_value(request).unwrap()).unwrap()
}

fn read(lang: &str, source: &str) -> Value {
    ask(&Registry::builtin(), json!({"ask": "read", "lang": lang, "source": source}))
}

#[test]
fn a_registered_language_is_listed_run_and_compared() {
    let mine = Registration::new("mine", |_| Fiber::new().with_binding("answer", 42));
    let registry = Registry::builtin().with(mine.with_title("Mine"));
    let show = |view| {
        ask(&registry, json!({"ask": "show", "lang": "mine", "view": view, "source": "answer"}))
    };
    let listed = json!({"name": "mine", "title": "Mine"});
    assert_eq!(ask(&registry, json!({"ask": "languages"}))[5], listed);
    assert_eq!(show("run")["text"], "42");
    let table = show("compare")["text"].as_str().unwrap().to_owned();
    assert!(table.lines().any(|line| line.starts_with("mine") && line.ends_with(" 42")), "{table}");
}

#[test]
fn the_colours_are_those_of_the_language() {
    let token = |from, to, class| json!({"from": from, "to": to, "class": class});
    let source = "vcc -1 // val";
    let comment = token(7, 13, "comment");
    let tokens = json!([token(0, 3, "keyword"), token(5, 6, "number"), comment]);
    assert_eq!(read("xfiber", source)["tokens"], tokens);
    assert_eq!(read("fvae", source)["tokens"], json!([token(4, 6, "number"), comment]));
}

#[test]
fn places_count_as_the_editor_does() {
    let problem = &read("fvae", "\u{feff}// 한😀\n1 + ;")["problems"][0];
    assert_eq!([&problem["from"], &problem["to"]], [12, 13]);
}

#[test]
fn each_syntax_error_is_underlined() {
    assert_eq!(read("fiber", "val a = (1 +); val b = (2 *); a")["problems"][1]["from"], 27);
    assert_eq!(read("fiber", "missing / 0")["problems"], json!([]));
}

#[test]
fn a_limit_names_no_flag() {
    let source = "1".repeat(300_000);
    let request = json!({"ask": "show", "lang": "fvae", "view": "run", "source": source});
    let shown = ask(&Registry::builtin(), request);
    let message = "limit exceeded: the source is over 256 KiB\n\
                   a browser has little room; the plkit command has larger limits";
    assert_eq!(shown["problems"][0]["message"], message);
}
