//! The `plkit` command.

mod commands;
mod input;
mod limits;
mod output;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::commands::{parse, run, test};
use crate::output::Failure;

const EXAMPLES: &str = "\
Examples:
  plkit run program.fiber
  plkit run --lang fvae:dynamic -e 'val f = x => x + n; val n = 1; f(2)'
  plkit parse --core --lang fiber -e '1 <= 2'
  plkit test cases.jsonl

Exit status: 0 success, 1 a run-time error, a failed case or a disagreement,
2 wrong usage or an unreadable file, 3 a syntax error, 4 a limit.";

/// Run, explain, compare and test programs in FVAE, BFAE, FIBER, X-FIBER and LazyRec
#[derive(Parser)]
#[command(name = "plkit", version, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Run(run::Args),
    Parse(parse::Args),
    Test(test::Args),
}

fn main() -> ExitCode {
    let result = match Cli::parse().command {
        Command::Run(args) => args.execute(),
        Command::Parse(args) => args.execute(),
        Command::Test(args) => args.execute(),
    };
    let status = result.unwrap_or_else(|Failure { status, message }| {
        output::warn(&message);
        status
    });
    ExitCode::from(status as u8)
}
