//! The `plkit` command.

fn main() -> std::process::ExitCode {
    plkit_cli::run("plkit", &plkit_cose212::registry())
}
