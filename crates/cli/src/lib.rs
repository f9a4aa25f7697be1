//! The `plkit` command, for any languages.
//!
//! ```no_run
//! use plkit::{Registration, Registry, fiber::Fiber};
//!
//! fn main() -> std::process::ExitCode {
//!     let mine = Registration::new("mine", |_| Fiber::new().with_binding("answer", 42));
//!     plkit_cli::run("mine", &Registry::builtin().with(mine))
//! }
//! ```

mod commands;
mod destination;
mod document;
mod exercise;
mod input;
mod interpreter;
mod job;
mod limits;
mod lines;
mod output;
mod search;
mod signals;

use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};
use plkit::Registry;

use crate::commands::{
    adapter, check, compare, completions, distinguish, explain, generate, parse, repl, run, scope,
    serve, test, translate,
};
use crate::output::Failure;

const EXAMPLES: &str = "\
Examples:
  plkit run program.fiber
  plkit run --lang fvae:dynamic -e 'val f = x => x + n; val n = 1; f(2)'
  plkit parse --core --lang fiber -e '1 <= 2'
  plkit test cases.jsonl
  plkit derive --lang bfae -e 'Box(1).set(2)'
  plkit derive --types --lang trfae -e '(x: Number) => x < 1'
  plkit translate --to fiber program.bfae
  plkit compare --translate program.fvae
  plkit distinguish fvae fvae:dynamic
  plkit check --lang xfiber -- ./my-interpreter

Exit status: 0 success, 1 a run-time or type error, a failed case or a disagreement,
2 wrong usage or an unreadable file, 3 a syntax error, 4 a limit.";

#[derive(Parser)]
#[command(version, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Run(run::Args),
    Parse(parse::Args),
    Scope(scope::Args),
    Test(test::Args),
    Derive(explain::Derive),
    Trace(explain::Steps),
    Translate(translate::Args),
    Compare(compare::Args),
    Gen(generate::Args),
    Distinguish(distinguish::Args),
    Check(check::Args),
    Adapter(adapter::Args),
    Serve(serve::Args),
    Repl(repl::Args),
    Completions(completions::Args),
}

/// Does what the arguments of this process ask for, with the languages of `registry`. `name` is
/// what the command is called in its help and its completions.
pub fn run(name: &str, registry: &Registry) -> ExitCode {
    let registry = &registry.clone().with_setting_name("--lang");
    let cli = describe(name, registry)
        .try_get_matches()
        .and_then(|matches| Cli::from_arg_matches(&matches));
    let result = match cli.unwrap_or_else(|error| error.exit()).command {
        Command::Run(args) => args.execute(registry),
        Command::Parse(args) => args.execute(registry),
        Command::Scope(args) => args.execute(registry),
        Command::Test(args) => args.execute(registry),
        Command::Derive(args) => args.execute(registry),
        Command::Trace(args) => args.execute(registry),
        Command::Translate(args) => args.execute(registry),
        Command::Compare(args) => args.execute(registry),
        Command::Gen(args) => args.execute(registry),
        Command::Distinguish(args) => args.execute(registry),
        Command::Check(args) => args.execute(name, registry),
        Command::Adapter(args) => args.execute(name, registry),
        Command::Serve(args) => args.execute(registry),
        Command::Repl(args) => args.execute(registry),
        Command::Completions(args) => args.execute(describe(name, registry), registry),
    };
    let status = result.unwrap_or_else(|Failure { status, message }| {
        output::warn(&message);
        status
    });
    ExitCode::from(status as u8)
}

/// The commands and their flags, with the languages named in their help.
fn describe(name: &str, registry: &Registry) -> clap::Command {
    let languages = input::languages(registry);
    let name_languages = |argument: clap::Arg| match argument.get_id().as_str() {
        "to" => argument.help(format!("The language to translate into: {languages}")),
        "lang" => argument.help(format!("{languages}; or a variant such as fvae:dynamic")),
        _ => argument,
    };
    let name_examples = |command: clap::Command| match command.get_after_help() {
        Some(help) => {
            let help = help.to_string().replace("plkit", name);
            command.after_help(help)
        }
        None => command,
    };
    name_examples(Cli::command())
        .name(name.to_owned())
        .about(format!("Run, explain, compare and test programs in {languages}"))
        .mut_subcommands(|command| name_examples(command).mut_args(name_languages))
}
