//! Writes a program that uses every public item of a release, with the types that it had then.
//!
//! The argument is a folder with rustdoc's JSON for each library of the release. If the program
//! still compiles against today's libraries, then no item has gone and no signature has changed.
//! Unlike a comparison of two APIs, this also follows an item that has moved to another crate.

mod checks;
mod release;
mod types;

use std::env;
use std::error::Error;
use std::path::PathBuf;

use crate::checks::checks_of;
use crate::release::Release;

fn main() -> Result<(), Box<dyn Error>> {
    let folder = env::args_os().nth(1).ok_or("give the folder with rustdoc's JSON")?;
    let release = Release::read(&PathBuf::from(folder))?;

    let mut checks = Vec::new();
    for library in release.libraries() {
        for item in library.index.values() {
            checks.extend(checks_of(&release, library, item));
        }
    }
    checks.sort();

    println!("#![allow(warnings)]");
    for path in release.public_paths() {
        println!("use {path} as _;");
    }
    for check in &checks {
        // The block lets every check have the same name.
        println!("const _: () = {{ {check} }};");
    }
    eprintln!("{} paths and {} signatures", release.public_paths().len(), checks.len());
    Ok(())
}
