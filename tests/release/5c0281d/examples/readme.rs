//! The library example of the README.

use plkit::{Limits, fiber};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // One language, with its own trees and values.
    let program = fiber::parse("def fact(n) = if (n < 2) 1 else n * fact(n - 1); fact(5)")?;
    assert_eq!(fiber::interp(&program)?, fiber::Value::from(120));

    // Any variant by name, from text to text, under limits.
    let limits = Limits::default().with_steps(10_000);
    let value = plkit::variant("xfiber")?.run("1 + vcc k; 10 * k(2)", &limits)?;
    assert_eq!(value, "3");
    Ok(())
}
