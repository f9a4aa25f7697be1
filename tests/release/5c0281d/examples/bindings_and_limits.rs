//! Evaluates a student's program with initial bindings, under limits.

use std::time::Duration;

use plkit::fiber::{Fiber, Value};
use plkit::{Diagnostic, ErrorKind, Language, Limits};

fn main() -> Result<(), Diagnostic> {
    let marks = Value::List([70, 85, 91].into_iter().map(Value::from).collect());
    let fiber = Fiber::new().with_binding("marks", marks).with_binding("bonus", 5);
    let limits = Limits::default().with_steps(100_000).with_timeout(Duration::from_secs(60));

    let right = "def sum(l) = if (l.isEmpty) bonus else l.head + sum(l.tail); sum(marks)";
    assert_eq!(fiber.run(right, &limits)?, Value::from(251));

    let endless = "def sum(l) = if (l.isEmpty) bonus else l.head + sum(l); sum(marks)";
    let error = fiber.run(endless, &limits).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::LimitExceeded);
    println!("{}", error.render("submission.fiber", endless));
    Ok(())
}
