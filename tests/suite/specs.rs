//! The examples in `specs/` give the results that they state.

use plkit::Limits;
use plkit_cose212::registry;

use crate::support::files;

/// The value, or `error: KIND`.
fn result(variant: &str, source: &str) -> String {
    let outcome = registry().variant(variant).unwrap().run(source, &Limits::default());
    outcome.unwrap_or_else(|error| format!("error: {}", error.kind()))
}

#[test]
fn example_programs_give_their_results() {
    let mut langs = Vec::new();
    for (path, source) in files("specs/examples") {
        let lang = registry().language_of_path(&path).unwrap().name();
        let stated = |label| source.lines().find_map(|line| line.strip_prefix(label));
        assert_eq!(result(lang, &source), stated("// result: ").unwrap(), "{path:?}");
        if let Some(expected) = stated("// result under dynamic scoping: ") {
            assert_eq!(result(&format!("{lang}:dynamic"), &source), expected, "{path:?}");
        }
        langs.push(lang);
    }
    assert!(registry().languages().iter().all(|language| langs.contains(&language.name())));
}

#[test]
fn examples_in_the_pages_give_their_results() {
    let mut count = 0;
    for (path, page) in files("specs") {
        for block in page.split("```").skip(1).step_by(2) {
            let (variant, lines) = block.split_once('\n').unwrap();
            if matches!(variant, "text" | "console" | "sh") {
                continue;
            }
            let mut source = String::new();
            for line in lines.lines() {
                source += &format!("{line}\n");
                if let Some((_, expected)) = line.split_once("// ") {
                    assert_eq!(result(variant, &source), expected, "{path:?}: {source}");
                    source.clear();
                    count += 1;
                }
            }
            assert_eq!(source, "", "{path:?} has an example without a result");
        }
    }
    assert!(count > 40);
}
