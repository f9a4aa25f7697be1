//! Times the release build of `plkit` beside Lua 5.4, Chez Scheme and Hugs, and prints the tables of
//! this folder's README. It needs `lua5.4`, `chezscheme`, `runhugs` and GNU `time`.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;
use std::{env, fs};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const ROUNDS: usize = 5;
const START_UP_ROUNDS: usize = 300;
/// The lines of the program that measures reading.
const LINES: usize = 100_000;

/// The memory targets: what is measured, the program, and its value.
const MEMORY: [[&str; 3]; 3] = [
    ["100 million tail calls", "def f(n) = if (n == 0) 0 else f(n - 1); f(100000000)", "0"],
    [
        "The same with `return`",
        "def f(n) = if (n == 0) return 0 else return f(n - 1); f(100000000)",
        "0",
    ],
    [
        "Recursion 1,000,000 deep",
        "def f(n) = if (n == 0) 0 else 1 + f(n - 1); f(1000000)",
        "1000000",
    ],
];

fn main() -> Result<()> {
    let plkit = build()?;
    against_peers(&plkit)?;
    let folder = tempfile::tempdir()?;
    let file = |name: &str, text: &str| {
        let path = folder.path().join(name);
        fs::write(&path, text).map(|()| path)
    };

    println!(
        "\n| Program | plkit | Peer | plkit / peer | plkit's memory | Peer's |\n|---|---|---|---|---|---|"
    );
    for (path, value) in plkit_benches::programs().filter(|(it, _)| !has_scheme_twin(it)) {
        against_twin(&plkit, &path, value)?;
    }
    let lines = |line: fn(usize) -> String| String::from_iter((1..=LINES).map(line));
    let theirs = lines(|n| format!("x{n} = (function(x) return x + {n} * 2 end)(3)\n"));
    let ours = lines(|n| format!("val x{n} = (x => x + {n} * 2)(3);\n"));
    file("definitions.lua", &format!("{theirs}print(x{LINES})"))?;
    let definitions = file("definitions.fiber", &format!("{ours}x{LINES}"))?;
    against_twin(&plkit, &definitions, &(3 + 2 * LINES).to_string())?;

    println!("\n| Measure | Result |\n|---|---|");
    let (generator, value) = plkit_benches::programs()
        .find(|(it, _)| it.ends_with("generator.xfiber"))
        .ok_or("no generator")?;
    let deep = file(
        "deep.xfiber",
        &fs::read_to_string(&generator)?.replace("under(1000,", "under(100000,"),
    )?;
    let times = fastest(&mut [run(&plkit, &deep), run(&plkit, &generator)], value, ROUNDS)?;
    println!("| generator.xfiber 100,000 deep, over 1,000 deep | {:.2} |", times[0] / times[1]);

    let (ours, theirs) = (file("sum.fiber", "1 + 2")?, file("sum.lua", "print(1 + 2)")?);
    let times = fastest(&mut [run(&plkit, &ours), lua(&theirs)], "3", START_UP_ROUNDS)?;
    println!("| A one-line program, over Lua's | {:.2} |", times[0] / times[1]);

    for [measure, source, value] in MEMORY {
        let mebibytes = peak(&run(&plkit, &file("memory.xfiber", source)?), value)?;
        println!("| {measure}: peak memory | {mebibytes:.1} MiB |");
    }
    Ok(())
}

/// Builds the command, which lands beside this program's own profile folder.
fn build() -> Result<PathBuf> {
    let mut cargo = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()));
    cargo
        .args(["build", "--release", "--package", "plkit-cli"])
        .current_dir(env!("CARGO_MANIFEST_DIR"));
    if !cargo.status()?.success() {
        return Err("plkit did not build".into());
    }
    Ok(env::current_exe()?.ancestors().nth(2).ok_or("no target folder")?.join("release/plkit"))
}

fn against_peers(plkit: &Path) -> Result<()> {
    println!(
        "| Program | plkit | Lua | Chez | plkit / Lua | Chez / Lua |\n|---|---|---|---|---|---|"
    );
    let mut ratios = Vec::new();
    for (path, value) in plkit_benches::programs().filter(|(it, _)| has_scheme_twin(it)) {
        let mut chez = Command::new("chezscheme");
        chez.arg("--script").arg(path.with_extension("scm"));
        let twin = Some(path.with_extension("lua")).filter(|twin| twin.exists());
        let mut commands =
            Vec::from_iter([run(plkit, &path), chez].into_iter().chain(twin.as_deref().map(lua)));
        let name = path.file_name().unwrap_or_default().display();
        match fastest(&mut commands, value, ROUNDS)?[..] {
            [ours, chez, lua] => {
                println!(
                    "| {name} | {ours:.2} s | {lua:.2} s | {chez:.2} s | {:.2} | {:.2} |",
                    ours / lua,
                    chez / lua
                );
                ratios.push([ours / lua, chez / lua]);
            }
            ref times => println!("| {name} | {:.2} s | | {:.2} s | | |", times[0], times[1]),
        }
    }
    let mean = |column: usize| {
        ratios.iter().map(|row| row[column]).product::<f64>().powf(1.0 / ratios.len() as f64)
    };
    println!("| **Geometric mean** | | | | **{:.2}** | {:.2} |", mean(0), mean(1));
    Ok(())
}

fn has_scheme_twin(program: &Path) -> bool {
    program.with_extension("scm").exists()
}

/// The row of a program whose twin is in Lua or in Haskell, if it has one.
fn against_twin(plkit: &Path, program: &Path, value: &str) -> Result<()> {
    let peer = [("Lua", "lua5.4", "lua"), ("Hugs", "runhugs", "hs")]
        .into_iter()
        .find(|(.., extension)| program.with_extension(extension).exists());
    let mut commands = vec![run(plkit, program)];
    commands.extend(peer.map(|(_, command, extension)| {
        let mut command = Command::new(command);
        command.arg(program.with_extension(extension));
        command
    }));
    let (times, memory) = (fastest(&mut commands, value, ROUNDS)?, peak(&commands[0], value)?);
    let (name, ours) = (program.file_name().unwrap_or_default().display(), times[0]);
    match peer {
        Some((peer, ..)) => println!(
            "| {name} | {ours:.2} s | {peer} {:.2} s | {:.2} | {memory:.1} MiB | {:.1} MiB |",
            times[1],
            ours / times[1],
            peak(&commands[1], value)?
        ),
        None => println!("| {name} | {ours:.2} s | | | {memory:.1} MiB | |"),
    }
    Ok(())
}

/// The most memory that `command` holds, in MiB.
fn peak(command: &Command, value: &str) -> Result<f64> {
    let mut timed = Command::new("time");
    timed.args(["--format", "%M"]).arg(command.get_program()).args(command.get_args());
    Ok(answer(&mut timed, value)?.trim().parse::<f64>()? / 1024.0)
}

fn run(plkit: &Path, program: &Path) -> Command {
    let mut command = Command::new(plkit);
    command.arg("run").arg(program);
    command
}

fn lua(program: &Path) -> Command {
    let mut command = Command::new("lua5.4");
    command.arg(program);
    command
}

/// The least seconds that each command takes. They take turns, so all meet the same noise.
fn fastest(commands: &mut [Command], value: &str, rounds: usize) -> Result<Vec<f64>> {
    let mut least = vec![f64::INFINITY; commands.len()];
    for _ in 0..rounds {
        for (command, least) in commands.iter_mut().zip(&mut least) {
            let started = Instant::now();
            answer(command, value)?;
            *least = least.min(started.elapsed().as_secs_f64());
        }
    }
    Ok(least)
}

/// Runs `command`, which must print `value`, and gives its standard error.
fn answer(command: &mut Command, value: &str) -> Result<String> {
    let output = command.output().map_err(|error| format!("cannot run {command:?}: {error}"))?;
    if output.stdout.trim_ascii() != value.as_bytes() {
        return Err(format!("{command:?} did not print {value}: {output:?}").into());
    }
    Ok(String::from_utf8(output.stderr)?)
}
