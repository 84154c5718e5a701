"""`gamspy-lite run`."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Mapping
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import TextIO

from ..base import limits
from ..base.diagnostics import counted
from ..base.errors import CompileError, ExecutionError, UsageError
from ..base.paths import is_nowhere
from ..exchange.entries import as_usage_error
from ..runtime.job import Job, Source
from ..runtime.settings import Settings
from .console import Console, Relay, Stream
from .earlier_listing import keep_foreign_listing
from .parameters import HELP, Parameters, read_parameters
from .process import defer_unused_parts_of_numpy


def main(arguments: list[str]) -> int:
    if "--help" in arguments or "-h" in arguments:
        print(f"usage: gamspy-lite run model[.gms] [parameters]\n\n{HELP}")
        return 0
    parameters = read_parameters(arguments)
    defer_unused_parts_of_numpy()
    return _launch(parameters, parameters.settings(), sys.stdout, 0)


def _call(
    caller: Settings, depth: int, arguments: list[str], environment: Mapping[str, str], log: Callable[[str], object]
) -> int:
    """Carries out `$call gams`. The called program may do what its caller may, and no more."""
    if depth > limits.CALL_DEPTH:
        raise UsageError(f"programs call programs more than {limits.CALL_DEPTH} deep")
    parameters = read_parameters(arguments, caller.folder)
    settings = parameters.settings()
    if not caller.allows_shell:
        if settings.allows_shell:
            raise UsageError("a program cannot allow the shell; give --allow-shell on the command line")
        if not settings.folder.resolve().is_relative_to(caller.folder.resolve()):
            raise UsageError(f"'{settings.folder}' lies outside the working folder; to allow that, use --allow-shell")
    settings.allows_shell, settings.environment = caller.allows_shell, environment
    return _launch(parameters, settings, Relay(log), depth)


def _launch(parameters: Parameters, settings: Settings, screen: Stream, depth: int) -> int:
    settings.run_program = partial(_call, settings, depth + 1)
    source = Source.read(parameters.program, settings.folder, settings.include_folders)
    program = source.path
    assert program
    _check_outputs(settings, program)
    listing_name = parameters.values.get("output", f"{parameters.stem(program)}.lst")
    settings.parameters = {"output": listing_name, "o": listing_name, **settings.parameters}
    if parameters.choice("writeoutput", ("1", "0")) == "0":
        listing_name = os.devnull
    if parameters.choice("action", ("ce", "c", "e")) == "e":
        source = source._replace(text="")
    with ExitStack() as stack:
        console = stack.enter_context(Console(_log_streams(parameters, screen, settings.folder, program, stack)))
        settings.log, settings.progress = console.log, console.progress
        for note in parameters.notes:
            console.log(note)
        path, appends = _output(settings.folder, listing_name, program), parameters.is_on("appendout")
        if not appends and (kept := keep_foreign_listing(path)):
            console.insist(f"note: gamspy-lite did not write the earlier {path.name}, which is kept as {kept.name}")
        job = Job(source, settings, stack.enter_context(_open(path, appends)))
        status, outcome = _run(job)
        console.log(f"{job.name}: {outcome}" + ("" if str(path) == os.devnull else f"; listing in {listing_name}"))
    return status


def _check_outputs(settings: Settings, program: Path) -> None:
    """Before the run, which may be long."""
    for name in settings.exports:
        from ..exchange.export import exporter

        with as_usage_error():
            exporter(name)
    for name in filter(None, (settings.save, settings.gdx)):
        _output(settings.folder, name, program)


def _log_streams(parameters: Parameters, screen: Stream, folder: Path, program: Path, stack: ExitStack) -> list[Stream]:
    option = parameters.choice("logoption", ("3", "0", "1", "2", "4"))
    streams = [screen] if option in "134" else []
    if option in "24":
        path = _output(folder, parameters.values.get("logfile", f"{parameters.stem(program)}.log"), program)
        streams.append(stack.enter_context(_open(path, parameters.is_on("appendlog"))))
    return streams


def _run(job: Job) -> tuple[int, str]:
    try:
        job.run()
    except CompileError as error:
        return error.exit_status, f"{counted(len(error.diagnostics), 'compile error')}, so nothing ran"
    except ExecutionError as error:
        return error.exit_status, counted(job.environment.state.error_count, "execution error")
    failures = sum(not record.is_solved for record in job.solves)
    if failures:
        return 0, f"done, but {failures} of {counted(len(job.solves), 'solve')} did not finish at a solution"
    if count := job.environment.workspace.failed_commands:
        return 0, f"done, but {counted(count, 'command')} failed or did not run"
    return 0, "compiled" if job.settings.compiles_only else "done"


def _output(folder: Path, name: str, program: Path) -> Path:
    path = Path(os.devnull) if is_nowhere(name) else folder / name.replace("\\", "/")
    if os.path.exists(path) and path.samefile(program):
        raise UsageError(f"writing '{path.name}' would overwrite the program")
    return path


def _open(path: Path, appends: bool) -> TextIO:
    try:
        return path.open("a" if appends else "w", encoding="utf-8", errors="replace")
    except OSError as error:
        raise UsageError(f"cannot write '{path}': {error.strerror}") from None
