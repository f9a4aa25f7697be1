//! Lets a FIBER program call Rust, and calls the closure that it returns.

use plkit::diagnostics::Limit;
use plkit::fiber::{Fiber, Value};
use plkit::{Diagnostic, Language, Limits, Run};

const POLICY: &str = "
    def best(l) = if (l.tail.isEmpty) l.head else max(l.head, best(l.tail));
    (marks, needed) => (best(marks), best(marks) >= needed)";

fn main() -> Result<(), Diagnostic> {
    let max = Value::host(2, |arguments, _| {
        let one = i64::try_from(&arguments[0])?;
        let other = i64::try_from(&arguments[1])?;
        Ok(one.max(other).into())
    });
    let fiber = Fiber::new().with_binding("max", max);
    let limits = Limits::default().with_steps(1_000);
    let policy = fiber.run(POLICY, &limits)?;
    let grade =
        |marks: Vec<i64>| fiber.call(&policy, [marks.into(), 60.into()], &mut Run::new(&limits));

    let (best, passed): (i64, bool) = grade(vec![41, 77, 58])?.try_into()?;
    assert_eq!((best, passed), (77, true));

    assert_eq!(grade(vec![1; 1_000]).unwrap_err().limit(), Some(Limit::Steps));
    println!("{}", grade(Vec::new()).unwrap_err().render("policy.fiber", POLICY));
    Ok(())
}
