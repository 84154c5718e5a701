"""The command line. Each command is a module here, with a `main(arguments)` that returns the exit status."""

from __future__ import annotations

import atexit
import io
import os
import sys
import threading
from importlib import import_module

from ..base.errors import GamsError, UsageError
from ..version import __version__
from .process import collect_rarely

_COMMANDS = {
    "run": "run a program and write its listing (the default)",
    "diff": "compare a run with published tables, a GAMS listing or a GDX file",
    "translate": "port a program to Python",
    "check": "find a program's errors without solving, and repair scanning damage",
    "extract": "lift programs and tables out of a PDF, a Word file, OCR text or a listing",
    "sweep": "run a program over many scenarios, and collect the results",
}
_INTERRUPTED, _INTERNAL_ERROR = 130, 10


def main(arguments: list[str] | None = None) -> int:
    arguments = sys.argv[1:] if arguments is None else arguments
    collect_rarely()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    try:
        return _dispatch(arguments)
    except GamsError as error:
        print(f"gamspy-lite: {error}", file=sys.stderr)
        return error.exit_status
    except KeyboardInterrupt:
        print("gamspy-lite: interrupted", file=sys.stderr)
        atexit.register(_leave_running_solver)
        return _INTERRUPTED
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except Exception as error:
        if os.environ.get("GAMSPY_LITE_DEBUG"):
            raise
        print(f"gamspy-lite: internal error: {type(error).__name__}: {error}", file=sys.stderr)
        print(
            "This is a fault of gamspy-lite. Set GAMSPY_LITE_DEBUG=1 to see where, and please report it.",
            file=sys.stderr,
        )
        return _INTERNAL_ERROR


def _leave_running_solver() -> None:
    """An orderly exit would have to wait for a solver that is deep in a factorisation."""
    if any(thread.name == "solver" for thread in threading.enumerate()):
        sys.stdout.flush()
        os._exit(_INTERRUPTED)


def _dispatch(arguments: list[str]) -> int:
    if not arguments or arguments[0] in ("-h", "--help"):
        print(_help())
        return 0 if arguments else UsageError.exit_status
    if arguments[0] == "--version":
        print(f"gamspy-lite {__version__}")
        return 0
    command, *rest = arguments if arguments[0] in _COMMANDS else ["run", *arguments]
    status: int = import_module(f".{command}", __name__).main(rest)
    return status


def _help() -> str:
    from .parameters import HELP

    commands = "\n".join(f"  {name:<11}{purpose}" for name, purpose in _COMMANDS.items())
    usage = "usage: gamspy-lite model.gms [parameters]\n       gamspy-lite COMMAND ... | COMMAND --help | --version"
    return f"{usage}\n\nRuns GAMS programs without a licence.\n\ncommands:\n{commands}\n\n{HELP}"
