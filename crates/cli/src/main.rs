//! The `plkit` command.

mod commands;
mod input;
mod limits;
mod lines;
mod output;
mod search;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::commands::{
    check, compare, completions, distinguish, explain, generate, parse, repl, run, serve, test,
};
use crate::output::Failure;

const EXAMPLES: &str = "\
Examples:
  plkit run program.fiber
  plkit run --lang fvae:dynamic -e 'val f = x => x + n; val n = 1; f(2)'
  plkit parse --core --lang fiber -e '1 <= 2'
  plkit test cases.jsonl
  plkit derive --lang bfae -e 'Box(1).set(2)'
  plkit compare program.fvae
  plkit distinguish fvae fvae:dynamic
  plkit check --lang xfiber -- ./my-interpreter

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
    Derive(explain::Derive),
    Trace(explain::Steps),
    Compare(compare::Args),
    Gen(generate::Args),
    Distinguish(distinguish::Args),
    Check(check::Args),
    Serve(serve::Args),
    Repl(repl::Args),
    Completions(completions::Args),
}

fn main() -> ExitCode {
    let result = match Cli::parse().command {
        Command::Run(args) => args.execute(),
        Command::Parse(args) => args.execute(),
        Command::Test(args) => args.execute(),
        Command::Derive(args) => args.execute(),
        Command::Trace(args) => args.execute(),
        Command::Compare(args) => args.execute(),
        Command::Gen(args) => args.execute(),
        Command::Distinguish(args) => args.execute(),
        Command::Check(args) => args.execute(),
        Command::Serve(args) => args.execute(),
        Command::Repl(args) => args.execute(),
        Command::Completions(args) => args.execute(),
    };
    let status = result.unwrap_or_else(|Failure { status, message }| {
        output::warn(&message);
        status
    });
    ExitCode::from(status as u8)
}
