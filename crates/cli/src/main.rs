//! The `plkit` command.

fn main() -> std::process::ExitCode {
    plkit_cli::run("plkit", &plkit::Registry::builtin())
}
