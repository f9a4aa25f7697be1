"""Lets $COMMAND test your interpreter. Save this file as plkit_adapter.py, and run

    $COMMAND check --lang $VARIANT -- python3 plkit_adapter.py my_interpreter.py

On Windows, write python for python3. It needs Python 3.8 or later.

In my_interpreter.py, `run(source)` gives the printed value of a program, and raises `PLError`, a
class of your own, for an error of the program. Any other exception is a crash. If the message of a
`PLError` starts with a kind, such as "free identifier", that must be the right one.

Your own prints do no harm.
"""

import os
import sys

# A file of yours beside this one, such as token.py, must not replace a standard module below.
OWN_FOLDER: str = os.path.dirname(os.path.realpath(__file__))
sys.path[:] = [folder for folder in sys.path if os.path.realpath(folder) != OWN_FOLDER]
MODULES_AT_START: "set[str]" = set(sys.modules)

# ruff: noqa: E402
import importlib.machinery
import importlib.util
import io
import threading
from pathlib import Path
from types import ModuleType
from typing import TextIO

# On Windows, Python refuses a stack of 256 MiB or more.
STACK_BYTES: int = 255 * 1024 * 1024
CALL_DEPTH: int = 100_000


def take_standard_streams() -> "tuple[TextIO, TextIO]":
    """Gives the streams of programs and of answers, and hides both from the interpreter.

    The interpreter gets an empty input, and its prints go to standard error.
    """
    programs = os.fdopen(os.dup(0), encoding="utf-8", errors="replace")
    answers = os.fdopen(os.dup(1), "w", encoding="utf-8", errors="backslashreplace")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace", line_buffering=True)
    return programs, answers


def prefer_modules_in(folder: Path) -> None:
    """Lets `import` find the files in `folder` first, as it does for a script in that folder."""
    sys.path[:0] = [str(folder), OWN_FOLDER]
    # `import` would reuse a standard module that this file has loaded, so forget those in the way.
    for name in set(sys.modules) - MODULES_AT_START:
        if (folder / f"{name}.py").is_file() or (folder / name / "__init__.py").is_file():
            del sys.modules[name]


def import_file(path: Path) -> ModuleType:
    """Imports `path`, whose name need not be one that `import` accepts."""
    name = path.stem.replace(".", "_")
    if name in sys.modules:
        name = f"student_{name}"
    loader = importlib.machinery.SourceFileLoader(name, str(path))
    specification = importlib.machinery.ModuleSpec(name, loader, origin=str(path))
    specification.has_location = True
    module = importlib.util.module_from_spec(specification)
    sys.modules[name] = module
    loader.exec_module(module)
    return module


def drop_own_frames(crash: Exception) -> None:
    """Makes the traceback of `crash` start in the interpreter, and not in this file."""
    frame = crash.__traceback__
    while frame is not None:
        module = frame.tb_frame.f_globals.get("__name__", "")
        if module != __name__ and "importlib" not in module:
            break
        frame = frame.tb_next
    crash.__traceback__ = frame


def load(path: Path) -> ModuleType:
    """Imports the interpreter from a file or a package, or exits with a message."""
    is_module = path.is_dir() or path.with_name(f"{path.name}.py").is_file()
    if not path.is_file() and not is_module:
        sys.exit(f"there is no file {path}")
    sys.argv = [str(path)]
    prefer_modules_in(path.resolve().parent)
    advice = 'put that code under `if __name__ == "__main__":`'
    try:
        interpreter = import_file(path) if path.is_file() else importlib.import_module(path.name)
    except EOFError:
        sys.exit(f"{path} reads input when it is imported: {advice}")
    except SystemExit as ending:
        sys.exit(f"{path} calls exit({ending.code!r}) when it is imported: {advice}")
    except Exception as crash:
        drop_own_frames(crash)
        sys.excepthook(type(crash), crash, crash.__traceback__)
        sys.exit(f"{path} fails when it is imported. If it runs a program of its own, {advice}")
    for name in ("run", "PLError"):
        if not hasattr(interpreter, name):
            sys.exit(f"{path} must define `{name}`: see the top of {Path(__file__).name}")
    error_class = interpreter.PLError
    if not (isinstance(error_class, type) and issubclass(error_class, BaseException)):
        sys.exit(f"{path} must define its errors as `class PLError(Exception)`")
    return interpreter


def describe(crash: BaseException) -> str:
    """The type of `crash`, its message, and the line that raised it."""
    try:
        message = str(crash)[:150]
    except Exception as second_crash:
        message = f"({type(second_crash).__name__} while printing the message)"
    place = ""
    frame = crash.__traceback__
    while frame is not None:
        file = frame.tb_frame.f_code.co_filename
        # `exit` raises its exception in a module of Python's own. The caller is more useful.
        if "_sitebuiltins" not in file:
            place = f" at {Path(file).name}:{frame.tb_lineno}"
        frame = frame.tb_next
    return f"{type(crash).__name__}: {message}{place}"


def answer(interpreter: ModuleType, source: str) -> str:
    # The outer `try` also catches a crash in making the message of a `PLError`.
    try:
        try:
            value = str(interpreter.run(source))
        except interpreter.PLError as error:
            return f"error: {error}"
    except BaseException as crash:
        return f"crash: {describe(crash)}"
    return value if value.strip() else "crash: `run` gave an empty text"


def serve(interpreter: ModuleType, programs: TextIO, answers: TextIO) -> None:
    prefix = os.environ.get("PLKIT_PREFIX", "")
    for line in programs:
        words = answer(interpreter, line.strip()).split()
        print(prefix + " ".join(words), file=answers, flush=True)


def main() -> None:
    programs, answers = take_standard_streams()
    # Newer versions of Python refuse to read or print an integer of over 4,300 digits.
    if hasattr(sys, "set_int_max_str_digits"):
        sys.set_int_max_str_digits(0)
    interpreter = load(Path(sys.argv[1] if len(sys.argv) > 1 else "my_interpreter.py"))
    # Only a new thread can be given a larger stack.
    sys.setrecursionlimit(CALL_DEPTH)
    threading.stack_size(STACK_BYTES)
    server = threading.Thread(target=serve, args=(interpreter, programs, answers))
    server.start()
    server.join()


if __name__ == "__main__":
    main()
