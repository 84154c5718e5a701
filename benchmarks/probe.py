"""The measured process: `probe.py WORKLOAD SIZE [SOLVES]` runs a .gms file or a peer, and writes probe.json.

The solvers are timed at the same place for everyone: the call into IPOPT, HiGHS or our Newton's method. That includes
the derivatives which they ask for, but neither preparing those nor loading a library.
"""

import builtins
import importlib.machinery
import json
import resource
import sys
import time

calls: list[tuple[float, float]] = []


class ImportClock:
    """Stands in for `__import__`, and adds up its time."""

    def __init__(self) -> None:
        self.seconds, self.plain = 0.0, builtins.__import__

    def __call__(self, *arguments, **keywords):
        before, started = self.seconds, time.time()
        try:
            return self.plain(*arguments, **keywords)
        finally:
            self.seconds = before + time.time() - started  # Which covers the imports within this one.


def timed(function):
    """Newton's method imports SciPy when it first needs it. The call counts as starting that much later."""

    def wrapper(*arguments, **keywords):
        builtins.__import__ = imports = ImportClock()
        started = time.time()
        try:
            return function(*arguments, **keywords)
        finally:
            calls.append((started + imports.seconds, time.time()))
            builtins.__import__ = imports.plain

    return wrapper


def watch_ipopt(casadi) -> None:
    call = casadi.Function.__call__

    def watched(function, *arguments, **keywords):
        is_solver = function.class_name() == "IpoptInterface"
        return (timed(call) if is_solver else call)(function, *arguments, **keywords)

    casadi.Function.__call__ = watched


def watch_highs(binding) -> None:
    binding.Highs.run = timed(binding.Highs.run)


def watch_function(name: str):
    return lambda module: setattr(module, name, timed(getattr(module, name)))


class Watcher:
    """Patches a solver's module when the workload imports it, so that no one pays for another's libraries."""

    def __init__(self) -> None:
        self._patches = {
            "casadi": watch_ipopt,
            "highspy": watch_highs,
            "gamspy_lite.solvers.linear.highs_library": watch_highs,
            "gamspy_lite.solvers.nonlinear.program": watch_function("_call"),
            "gamspy_lite.solvers.nonlinear.determined": watch_function("solve"),
        }

    def find_spec(self, name, path, target=None):
        if name not in self._patches:
            return None
        spec = importlib.machinery.PathFinder.find_spec(name, path)
        load = spec.loader.exec_module
        spec.loader.exec_module = lambda module: (load(module), self._patches[name](module))
        return spec


def run_program(name: str, size: str, solves: str = "1") -> dict:
    """Through the command line, as a user runs it."""
    from gamspy_lite.cli import main
    from gamspy_lite.runtime.job import Job

    finished, run = [], Job.run

    def watched_run(job: Job) -> None:
        started = time.perf_counter()
        run(job)
        finished.append((job, time.perf_counter() - started))

    Job.run = watched_run
    status = main([name, f"--N={size}", f"--SOLVES={solves}", "o=probe.lst"])
    if status or not all(record.is_solved for record in finished[0][0].solves):
        raise SystemExit(f"{name} did not solve")
    job, elapsed = finished[0]
    phases = {
        "parse": job.seconds["compiling"],
        "generate": sum(record.generation_seconds for record in job.solves),
        "solve": sum(record.solver_seconds for record in job.solves),
        "report": job.listing.seconds,
    }
    phases["execute"] = elapsed - sum(phases.values())
    answer = job.program.symbols.find("answer")
    return {"answer": answer.records().get(()) if answer else job.solves[-1].objective, "phases": phases}


def run_peer(name: str, size: str) -> dict:
    peer = importlib.import_module(f"peers.{name}")
    return {"answer": peer.main(int(size))}


if __name__ == "__main__":
    sys.meta_path.insert(0, Watcher())
    facts = (run_program if sys.argv[1].endswith(".gms") else run_peer)(*sys.argv[1:])
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    with open("probe.json", "w") as file:
        json.dump(facts | {"calls": calls, "peak": peak}, file)
