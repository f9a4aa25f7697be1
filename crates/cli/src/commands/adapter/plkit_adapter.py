"""Lets $COMMAND test your interpreter. Save this file as plkit_adapter.py, and run

    $COMMAND check --lang $VARIANT -- python3 plkit_adapter.py my_interpreter.py

In my_interpreter.py, `run(source)` gives the printed value of a program, and raises `PLError`, a
class of your own, for an error of the program. Any other exception is a crash. If the message of a
`PLError` starts with a kind, such as "free identifier", that must be the right one.

Your own prints go to standard error, and do no harm.
"""

import importlib
import os
import sys
import threading
import traceback
from pathlib import Path
from types import ModuleType
from typing import TextIO

STACK_BYTES: int = 255 * 1024 * 1024
CALL_DEPTH: int = 100_000


def answer(interpreter: ModuleType, source: str) -> str:
    try:
        try:
            return str(interpreter.run(source))
        except interpreter.PLError as error:
            return f"error: {error}"
    except (Exception, SystemExit) as crash:
        cause = traceback.format_exception_only(type(crash), crash)[-1][:150]
        frame = traceback.extract_tb(crash.__traceback__, limit=-1)[-1]
        return f"crash: {cause} at {Path(frame.filename).name}:{frame.lineno}"


def serve(interpreter: ModuleType, answers: TextIO) -> None:
    prefix = os.environ.get("PLKIT_PREFIX", "")
    for line in sys.stdin:
        words = answer(interpreter, line.strip()).split()
        print(prefix + " ".join(words), file=answers, flush=True)


def main() -> None:
    answers, sys.stdout = sys.stdout, sys.stderr
    path = Path(sys.argv[1] if len(sys.argv) > 1 else "my_interpreter.py")
    sys.argv = [str(path)]
    sys.path.insert(0, str(path.resolve().parent))
    interpreter = importlib.import_module(path.stem)
    for name in ("run", "PLError"):
        if not hasattr(interpreter, name):
            sys.exit(f"{path} must define `{name}`: see the top of {Path(__file__).name}")
    sys.setrecursionlimit(CALL_DEPTH)
    threading.stack_size(STACK_BYTES)
    threading.Thread(target=serve, args=(interpreter, answers)).start()


if __name__ == "__main__":
    main()
