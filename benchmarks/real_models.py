"""Measures real models against the release before: `python benchmarks/real_models.py SHARED [--growth [GxR]]`.

The programs are not in this repository. SHARED holds `benchmarks/trade.gms` and `conformance/`, and $GAMS_REPOS the
clones that the suites read. docs/performance.md has the method.
"""

import argparse
import importlib
import io
import math
import os
import re
import resource
import shlex
import signal
import statistics
import subprocess
import sys
import tarfile
import tempfile
import threading
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parent.parent
RELEASE = "a76c0e1"
SMALL, LARGE, TENFOLD = (20, 30), (30, 50), (40, 70)
"""Goods and regions of the trade model. TENFOLD has ten times the variables of SMALL."""
WELFARE = {SMALL: 0.97521219, LARGE: 0.97646521, TENFOLD: 0.97569363}
"""The first two came with the model. The last is ours, and guards only against a change."""
SCALAR_MODELS = ("gasoil200", "pinene100", "torsion50")
GROWTH = [TENFOLD, (57, 100), (65, 160), (80, 200), (90, 225), (95, 240), (100, 250), (110, 275), (120, 300)]
"""GTAP 11 has 65 goods and 160 regions."""
MOST_SECONDS, MOST_BYTES = 600, 20 * 10**9


class Run(NamedTuple):
    seconds: float
    cpu_seconds: float
    peak: int
    failure: str
    """Empty after exit status 0."""
    listing: str = ""


class MemoryTarget(NamedTuple):
    label: str
    limit: float
    other: Callable[[], Run]


class Target(NamedTuple):
    label: str
    limit: float
    ours: Callable[[], Run]
    other: Callable[[], Run]
    memory: MemoryTarget | None = None


def most_bytes() -> int:
    """A lower limit, as of `ulimit -d`, stays."""
    given = resource.getrlimit(resource.RLIMIT_DATA)[0]
    return MOST_BYTES if given == resource.RLIM_INFINITY else min(given, MOST_BYTES)


def measured(command: list[str], folder: Path, source: Path = ROOT, is_limited: bool = False) -> Run:
    def limit_memory() -> None:
        resource.setrlimit(resource.RLIMIT_DATA, (most_bytes(), most_bytes()))

    started = time.perf_counter()
    with tempfile.TemporaryFile("w+") as log:
        process = subprocess.Popen(
            [sys.executable, *command],
            cwd=folder,
            env=os.environ | {"PYTHONPATH": str(source)},
            stdin=subprocess.DEVNULL,
            stdout=log,
            stderr=log,
            preexec_fn=limit_memory if is_limited else None,
        )
        timer = threading.Timer(MOST_SECONDS, os.kill, (process.pid, signal.SIGKILL))
        timer.daemon = True
        if is_limited:
            timer.start()
        _, status, usage = os.wait4(process.pid, 0)
        timer.cancel()
        process.returncode, seconds = os.waitstatus_to_exitcode(status), time.perf_counter() - started
        log.seek(0)
        failure = f"exit status {process.returncode}: {log.read()[-300:]}" if process.returncode else ""
    peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return Run(seconds, usage.ru_utime + usage.ru_stime, peak, failure)


def program(arguments: list[str], folder: Path, source: Path, is_limited: bool = False) -> Run:
    run = measured(["-m", "gamspy_lite", *arguments, "o=actual.lst", "lo=3"], folder, source, is_limited)
    if run.failure and not is_limited:
        raise SystemExit(f"{arguments[0]} failed with {run.failure}")
    return run if run.failure else run._replace(listing=(folder / "actual.lst").read_text("latin-1"))


def require_close(name: str, found: float, wanted: float, tolerance: float) -> None:
    if not math.isclose(found, wanted, rel_tol=tolerance, abs_tol=tolerance):
        raise SystemExit(f"{name} found {found}, where {wanted} is right")


class Workloads:
    def __init__(self, shared: Path, repos: Path, scratch: Path) -> None:
        self._shared, self._repos, self._scratch = shared, repos, scratch
        self._objectives: dict[str, float] = {}
        self._checked: set[str] = set()
        sys.path.insert(0, str(shared / "conformance"))
        self._suites = importlib.import_module("score")
        self.release = scratch / "release"
        archive = subprocess.run(["git", "-C", ROOT, "archive", RELEASE], capture_output=True, check=True).stdout
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(self.release, filter="data")
        for source in (ROOT, self.release):  # Fills the caches of bytecode and parser tables.
            self.trade((3, 3), source)

    def trade(self, size: tuple[int, int], source: Path = ROOT, is_limited: bool = False) -> Run:
        """The program checks its benchmark and Walras' law itself."""
        arguments = [str(self._shared / "benchmarks" / "trade.gms"), f"--G={size[0]}", f"--R={size[1]}"]
        run = program(arguments, self._scratch, source, is_limited)
        if size in WELFARE and not run.failure:
            require_close(
                "trade.gms", float(re.findall(r"PARAMETER welfare += +(\S+)", run.listing)[0]), WELFARE[size], 2e-8
            )
        return run

    def research(self, name: str, source: Path = ROOT) -> Run:
        """The suite checks the values in a run of its own, since it needs an export that is no part of the workload."""
        if name not in self._checked:
            self._checked.add(name)
            command = ["research", f"--only=^{name}$", f"--command={shlex.join([sys.executable, '-m', 'gamspy_lite'])}"]
            if failure := measured(
                ["-B", self._suites.__file__, *command, f"--repos={self._repos}"], self._scratch
            ).failure:
                raise SystemExit(f"{name} failed with {failure}")
        case = next(case for case in self._suites.load("research") if case["name"] == name)
        with tempfile.TemporaryDirectory() as fresh:
            folder = self._suites.lay_out(case, Path(fresh), self._repos)
            run = program([case["main"], *case.get("args", [])], folder, source)
        self._suites.check_solves(case, self._suites.listing.solves(run.listing))
        return run

    def scalar(self, name: str, source: Path = ROOT) -> Run:
        """Every run must find the objective of the first."""
        text = self._suites.read_blob(self._repos, "GAMS-dev/gamsworld", f"HEAD:GlobalLib/scalar_models/{name}.gms")
        (self._scratch / f"{name}.gms").write_bytes(text)
        run = program([f"{name}.gms"], self._scratch, source)
        solves = self._suites.listing.solves(run.listing)
        self._suites.check_solves({"solved": 1}, solves)
        require_close(name, solves[-1].objective, self._objectives.setdefault(name, solves[-1].objective), 1e-4)
        return run

    def imports(self) -> Run:
        return measured(["-c", "import numpy, casadi, lark"], self._scratch)

    def targets(self) -> dict[str, Target]:
        def against_release(limit: float, workload: Callable[..., Run], which: object) -> Target:
            return Target(
                f"time / {RELEASE}'s", limit, partial(workload, which), partial(workload, which, self.release)
            )

        small, large = partial(self.trade, SMALL), partial(self.trade, LARGE)
        return {
            "trade-small": against_release(0.3, self.trade, SMALL),
            "trade-large": Target(
                f"time / {RELEASE}'s for trade-small",
                1.5,
                large,
                partial(small, self.release),
                MemoryTarget(f"peak memory / {RELEASE}'s", 1, partial(large, self.release)),
            ),
            "trade-tenfold": Target(
                "time / a tenth of the size",
                12,
                partial(self.trade, TENFOLD),
                small,
                MemoryTarget("peak memory / a tenth of the size", 12, small),
            ),
            "cbam-pep-w": against_release(0.3, self.research, "cbam-pep-w"),
            "times-demo12": Target("time / the imports'", 15, partial(self.research, "times-demo12"), self.imports),
            **{name: against_release(0.5, self.scalar, name) for name in SCALAR_MODELS},
        }


def report(name: str, target: Target, repeats: int, measure: str) -> bool:
    rounds = [(target.ours()._replace(listing=""), target.other()._replace(listing="")) for _ in range(repeats)]
    print(name)
    for who, runs in zip(("ours", "other"), zip(*rounds, strict=True), strict=True):
        seconds = statistics.median(getattr(run, measure) for run in runs)
        print(f"  {who:<8}{seconds:7.2f} s {max(run.peak for run in runs) / 2**20:6.0f} MiB")
    ratio = statistics.median(getattr(ours, measure) / getattr(other, measure) for ours, other in rounds)
    results = [(target.label, ratio, target.limit)]
    if memory := target.memory:
        peak = max(ours.peak for ours, _ in rounds)
        results.append((memory.label, peak / memory.other().peak, memory.limit))
    for label, ratio, limit in results:
        print(f"  {label:<42}{ratio:6.2f}  (at most {limit}{'' if ratio <= limit else ': MISSED'})", flush=True)
    return all(ratio <= limit for _, ratio, limit in results)


def goods_and_regions(text: str) -> tuple[int, int]:
    if not (match := re.fullmatch(r"([1-9]\d*)x([1-9]\d*)", text)):
        raise argparse.ArgumentTypeError(f"expected goods and regions, such as 65x160, not {text!r}")
    return int(match[1]), int(match[2])


def variable_count(goods: int, regions: int) -> int:
    return goods * regions * (2 * regions + goods + 5) + 2 * regions


def report_growth(workloads: Workloads, first: tuple[int, int]) -> None:
    print(f"growth of trade.gms, within {MOST_SECONDS} s and {most_bytes() / 1e9:.0f} GB")
    for goods, regions in [first, *(size for size in GROWTH if variable_count(*size) > variable_count(*first))]:
        run = workloads.trade((goods, regions), is_limited=True)
        size = f"--G={goods:<4}--R={regions:<4}{variable_count(goods, regions):>11,} variables"
        print(f"  {size} {run.seconds:7.1f} s {run.cpu_seconds:7.1f} CPU s {run.peak / 1e9:5.1f} GB", flush=True)
        if run.failure:
            print("  stopped by", "the time limit" if run.seconds >= MOST_SECONDS else run.failure)
            break


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("shared", type=Path, help="the folder that holds benchmarks/trade.gms and conformance/")
    parser.add_argument("--repos", type=Path, default=os.environ.get("GAMS_REPOS", "repos"))
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--only", default="", help="a regular expression on the workloads' names")
    parser.add_argument("--cpu", action="store_true", help="compare CPU seconds, as on a busy machine")
    parser.add_argument(
        "--growth",
        nargs="?",
        const=GROWTH[0],
        type=goods_and_regions,
        metavar="GxR",
        help="then enlarge trade.gms until a limit stops it; from this size, such as 65x160, if one is given",
    )
    arguments = parser.parse_args()
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # An installed package has its bytecode.
    sys.dont_write_bytecode = True  # The suites' folder is not ours to write in.
    with tempfile.TemporaryDirectory() as scratch:
        workloads = Workloads(arguments.shared.resolve(), arguments.repos.resolve(), Path(scratch))
        met = [
            report(name, target, arguments.repeats, "cpu_seconds" if arguments.cpu else "seconds")
            for name, target in workloads.targets().items()
            if re.search(arguments.only, name)
        ]
        if arguments.growth:
            report_growth(workloads, arguments.growth)
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
