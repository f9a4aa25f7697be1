//! What must hold for any text. The property tests and the fuzzer share it.

use plkit::semantics::View;
use plkit::{Diagnostic, ErrorKind, Limits};

pub(crate) fn check(lang: &str, source: &str) {
    let variant = plkit::variant(lang).unwrap();
    let mut limits = Limits::default().with_steps(2_000);
    limits.integer_bits = 4_096;
    if let Ok(printed) = variant.show(source, View::Text, &limits) {
        let outline = |text| variant.show(text, View::Outline, &limits);
        assert_eq!(outline(&printed), outline(source), "{source:?} prints as {printed:?}");
    }
    match variant.run(source, &limits) {
        Ok(value) => assert!(!value.is_empty()),
        Err(error) => check_report(&error, source),
    }
}

fn check_report(error: &Diagnostic, source: &str) {
    for error in [error].into_iter().chain(error.others()) {
        for span in error.related().map(|(span, _)| span).chain([error.span()]) {
            assert!(source.get(span.start..span.end).is_some(), "{span:?} is not in {source:?}");
        }
    }
    assert!(error.others().iter().all(|other| other.kind() == ErrorKind::Syntax));
    let report = error.render("program", source);
    let line = error.span().position(source).line;
    assert!(report.starts_with(&format!("error: {}", error.kind())), "{report}");
    assert!(report.contains(&format!(" {line} │")), "{source:?} has no line {line} in {report}");
    assert!(!report.contains(|c: char| c.is_control() && c != '\n'), "{report:?}");
}
