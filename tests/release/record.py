"""Records what the command of a release does.

    python3 tests/release/record.py PATH/TO/plkit tests/release/COMMIT

It writes cases.jsonl and commands.jsonl into that folder. A call that another release's
commands.jsonl already has, with the same result, is left out.
"""

import json
import re
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

USAGE_ERROR: int = 2
EAGER_LANGUAGES: list[str] = ["fvae", "bfae", "fiber", "xfiber"]
VARIANTS: list[str] = [
    *EAGER_LANGUAGES,
    *(f"{language}:dynamic" for language in EAGER_LANGUAGES),
    *["bfae:in-place", "fiber:rules", "xfiber:vm", "lazyrec", "lazyrec:force"],
]
CASE: str = '{"name": "n", "lang": "fvae", "source": "1 + 2", "value": "3"}\n'
SERVE: list[str] = ["--", "plkit", "serve", "--lang"]


@dataclass(frozen=True)
class Call:
    """The arguments of one run, and its standard input."""

    args: list[str]
    stdin: str = ""


@dataclass(frozen=True)
class Binary:
    """The command of the release."""

    path: Path

    def run(self, call: Call) -> subprocess.CompletedProcess[str]:
        """Runs `call`. Among its arguments, the word `plkit` stands for this binary."""
        words = [str(self.path) if word == "plkit" else word for word in ["plkit", *call.args]]
        return subprocess.run(
            words, input=call.stdin, capture_output=True, encoding="utf-8", check=False
        )


# For each command, arguments with which it succeeds. LANG is a language that has the flag.
PLAIN_CALLS: dict[str, Call] = {
    "run": Call(["--lang", "LANG", "-e", "1"]),
    "parse": Call(["--lang", "LANG", "-e", "1"]),
    "scope": Call(["--lang", "LANG", "-e", "1"]),
    "derive": Call(["--lang", "LANG", "-e", "1"]),
    "trace": Call(["--lang", "LANG", "-e", "1"]),
    "compare": Call(["-e", "1"]),
    "test": Call(["-"], CASE),
    "gen": Call(["--lang", "LANG", "--count", "1"]),
    "distinguish": Call(["bfae", "bfae:in-place", "--count", "1"]),
    "check": Call(["--lang", "LANG", "--count", "1", *SERVE, "LANG"]),
    "adapter": Call(["python", "--lang", "LANG"]),
    "serve": Call(["--lang", "LANG"], "1\n"),
    "repl": Call(["--lang", "LANG"], "1\n"),
    "completions": Call(["bash"]),
}
# The flags that do not go with the plain call of their command.
SPECIAL_CALLS: dict[tuple[str, str], Call] = {
    ("gen", "suite"): Call(["--lang", "fvae"]),
    ("test", "prefix"): Call(["-", *SERVE, "fvae"], CASE),
    ("derive", "force"): Call(["--help"]),
}
FLAG_VALUES: dict[str, list[str]] = {
    "lang": ["X-Fiber", "fvae:dynamic"],
    "scoping": ["static", "dynamic"],
    "engine": ["vm", "rules"],
    "store": ["persistent", "in-place"],
    "format": ["text", "json", "latex", "html", "scala"],
    "variants": ["fvae,fiber:dynamic"],
    "expr": ["2"],
    "count": ["2"],
    "timeout": ["60.5"],
    "only": ["fvae"],
    "prefix": [""],
    "hide": ["1"],
    "width": ["300", "300pt"],
}
LANGUAGE_WITH_FLAG: dict[str, str] = {"store": "bfae", "force": "lazyrec"}


def spellings(flag: str, takes_value: bool) -> list[list[str]]:
    """The ways to write `flag`, one for each value that is worth trying."""
    if flag == "force":
        return [["--force"], ["--force=3"]]
    if not takes_value:
        return [[f"--{flag}"]]
    return [[f"--{flag}", value] for value in FLAG_VALUES.get(flag, ["5000"])]


def call_with_flag(command: str, flag: str, spelling: list[str]) -> Call:
    plain = SPECIAL_CALLS.get((command, flag), PLAIN_CALLS[command])
    language = LANGUAGE_WITH_FLAG.get(flag, "fiber")
    args = [language if word == "LANG" else word for word in plain.args]
    replaced = "-e" if flag == "expr" else f"--{flag}"
    if replaced in args and flag != "help":
        position = args.index(replaced)
        del args[position : position + 2]
    if (command, flag) == ("check", "lang"):
        # The interpreter under test must be of the same language.
        args[-1] = spelling[-1]
    return Call([command, *spelling, *args], plain.stdin)


def calls_with_each_flag(binary: Binary) -> Iterator[Call]:
    script = binary.run(Call(["completions", "fish"])).stdout
    for command, flag, rest in re.findall(r'using_subcommand (\w+)".*? -l ([\w-]+)(.*)', script):
        candidates = [
            call_with_flag(command, flag, spelling) for spelling in spellings(flag, " -r" in rest)
        ]
        accepted = [call for call in candidates if binary.run(call).returncode != USAGE_ERROR]
        if not accepted:
            sys.exit(f"no call of `{command} --{flag}` works: add one to SPECIAL_CALLS")
        yield from accepted


def calls_with_each_outcome() -> Iterator[Call]:
    for command in ["run", "parse", "scope", "derive", "trace"]:
        show = ["--show", "3"] if command in ["derive", "trace"] else []
        for source in ["(x => x)(1)", "val total = 1; totl", "(1 +, 2 +)", "def f() = f(); f()"]:
            program = ["--max-steps", "99", "--lang", "fiber", "-e", source]
            yield Call([command, *show, *program])
            yield Call([command, "--json", *show, *program])
    yield Call(["scope", "--json", "--lang", "lazyrec", "-e", "x -> x -> x y"])
    yield Call(["trace", "--json", "--lang", "lazyrec", "-e", "plus 1 2"])
    yield Call(["derive", "--json", "--hide", "2", "--lang", "fvae", "-e", "1 + 2"])
    for source in ["val n = 1; val f = x => x + n; val n = 100; f(0)", "1 / 0"]:
        yield Call(["compare", "--json", "-e", source])
    yield Call(["compare", "--json", "--variants", "fvae", "-e", "(x => x(x))(x => x(x))"])

    wrong_case = CASE.replace('"3"', '"4"')
    yield Call(["test", "--json", "-"], wrong_case + CASE.replace("2", "x"))
    yield Call(["test", "-"], wrong_case)
    yield Call(["test", "--json", "-", *SERVE, "fvae"], wrong_case)
    yield Call(["test", "--json", "-", "--", "plkit", "nothing"], CASE)
    yield Call(["distinguish", "--json", "fvae", "fvae:dynamic"])
    yield Call(["distinguish", "--json", "--values", "fvae", "fvae:dynamic"])
    yield Call(["check", "--json", "--lang", "fvae", *SERVE, "fvae:dynamic"])
    yield Call(["check", "--json", "--lang", "fvae", "--", "plkit", "nothing"])
    yield Call(["check", "--lang", "fvae", "--", "./no-such-interpreter"])
    yield Call(["check", "--lang", "fvae", "--count", "5", "--", "plkit", "run", "{}"])
    yield Call(["gen", "--suite", "--format", "scala", "--lang", "fvae:dynamic"])
    for language in ["bfae", "xfiber", "lazyrec"]:
        yield Call(["adapter", "scala", "--lang", language])

    yield Call(["run", "--lang", "fvae", "-"], "1")
    yield Call(["distinguish", "fiber", "lazyrec"])
    yield Call(["derive", "--lang", "xfiber", "-e", "1"])
    for words in ["run", "run missing.fvae", "test -", "--version", "-V", "-h", "help"]:
        yield Call(words.split())
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"]:
        yield Call(["completions", shell])


def shape(value: object) -> object:
    """The fields of `value` and their types. The names in a legend are not fields."""
    if isinstance(value, dict):
        return {name: {} if name == "legend" else shape(part) for name, part in value.items()}
    if isinstance(value, list):
        return [shape(item) for item in value]
    return type(value)()


def record(binary: Binary, call: Call) -> str:
    """The line of commands.jsonl for `call`."""
    ran = binary.run(call)
    entry: dict[str, object] = {"args": call.args, "stdin": call.stdin, "status": ran.returncode}
    if ran.stdout.startswith(('{"', '[{"')):
        entry["json"] = shape(json.loads(ran.stdout.splitlines()[0]))
    return json.dumps(entry, ensure_ascii=False)


def write_commands(binary: Binary, folder: Path) -> None:
    known: set[str] = set()
    for other in folder.parent.glob("*/commands.jsonl"):
        if other.parent != folder:
            known.update(other.read_text(encoding="utf-8").splitlines())
    calls = [*calls_with_each_flag(binary), *calls_with_each_outcome()]
    lines = [record(binary, call) for call in calls]
    text = "".join(f"{line}\n" for line in lines if line not in known)
    (folder / "commands.jsonl").write_text(text, encoding="utf-8")


def write_cases(binary: Binary, folder: Path) -> None:
    calls = [Call(["gen", "--suite", "--lang", "fvae"])]
    for seed, variant in enumerate(VARIANTS):
        calls.append(Call(["gen", "--lang", variant, "--count", "10", "--seed", str(seed)]))
    text = "".join(binary.run(call).stdout for call in calls)
    (folder / "cases.jsonl").write_text(text, encoding="utf-8")


def main() -> None:
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    binary = Binary(Path(sys.argv[1]))
    folder = Path(sys.argv[2])
    write_cases(binary, folder)
    write_commands(binary, folder)


if __name__ == "__main__":
    main()
