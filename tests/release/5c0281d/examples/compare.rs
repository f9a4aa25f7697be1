//! Runs one program under several variants, and shows where they part.

use plkit::{ChoiceError, Limits};

fn main() -> Result<(), ChoiceError> {
    let source = "val n = 1; val f = x => x + n; val n = 100; f(0)";
    let names = ["fvae", "fvae:dynamic", "xfiber", "lazyrec"];
    let variants = names.into_iter().map(plkit::variant).collect::<Result<Vec<_>, _>>()?;

    let comparison = plkit::compare(&variants, source, &Limits::default());
    println!("{comparison}");

    let groups: Vec<_> = comparison.rows.iter().map(|row| row.group).collect();
    assert_eq!(groups, [0, 1, 0, 2]);
    Ok(())
}
