//! The whole `plkit` command, with two more languages of COSE212. README.md is the guide.

mod lfae;
mod mfae;

fn main() -> std::process::ExitCode {
    let registry = plkit::Registry::builtin().with(mfae::registration()).with(lfae::registration());
    plkit_cli::run("cose212", &registry)
}
