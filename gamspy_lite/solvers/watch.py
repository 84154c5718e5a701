"""Runs a solver in a thread of its own, so that the caller's stays free to hear Ctrl-C and to tell of progress.

No exception may be thrown through a native solver, and Python handles no signal while its thread is inside one.
"""

from __future__ import annotations

import atexit
import ctypes
import math
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeVar

from ..base.stack import DeepWork

T = TypeVar("T")
_LARGE_NONZEROS = 100_000
_TICK = 0.05
_GRACE = 1.0
"""Seconds to wait for a solver that was told to stop. One that is deep in a factorisation ends later, unheeded."""
_get_handler = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.c_int)(("PyOS_getsig", ctypes.pythonapi))
_set_handler = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.c_int, ctypes.c_void_p)(("PyOS_setsig", ctypes.pythonapi))


class Watch:
    """What a solver and the thread that waits for it share."""

    def __init__(self) -> None:
        self.is_stopped = False
        self.progress = ""
        """How far the solver has come, in words for the log."""
        self._brake: Callable[[], object] | None = None
        self._deadline = math.inf
        self._clocks = time.perf_counter(), time.process_time()

    @property
    def processor_share(self) -> float:
        """Of the time so far, which is less than 1 on a crowded machine."""
        wall, used = time.perf_counter() - self._clocks[0], time.process_time() - self._clocks[1]
        return min(used / wall, 1.0) if wall > 1 else 1.0

    @contextmanager
    def native(self, brake: Callable[[], object] | None = None, seconds: float = math.inf) -> Iterator[None]:
        """Around a call of a native solver. One that cannot poll `is_stopped` gives a brake, for the other thread.

        That also pulls it once the call has taken so many seconds.
        """
        self._deadline, self._brake = time.perf_counter() + seconds, brake
        try:
            if self.is_stopped:
                raise KeyboardInterrupt
            yield
        finally:
            self._brake = None
            if self.is_stopped:
                raise KeyboardInterrupt

    def run(self, work: Callable[[], T], on_tick: Callable[[], object]) -> T:
        solver: DeepWork[T] = DeepWork()
        handler = _get_handler(signal.SIGINT)
        try:
            solver.start(work).name = "solver"
            while not solver.done.wait(_TICK):
                _take_back(handler)
                on_tick()
                if (brake := self._brake) and time.perf_counter() > self._deadline:
                    brake()
        except BaseException:
            self._stop(solver.done)
            raise
        finally:
            _take_back(handler)
        return solver.result()

    def _stop(self, done: threading.Event) -> None:
        self.is_stopped, deadline = True, time.perf_counter() + _GRACE
        while not done.is_set() and time.perf_counter() < deadline:
            if brake := self._brake:
                brake()
            done.wait(_TICK)
        if not done.is_set():
            atexit.register(done.wait)  # SuperLU crashes if Python shuts down under it.


def release_free_memory(nonzeros: int) -> None:
    """After a step on a large model. glibc gives each thread a heap of its own, which no other can reuse."""
    if (
        nonzeros >= _LARGE_NONZEROS
        and sys.platform == "linux"
        and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None))
    ):
        trim(0)


def _take_back(handler: int | None) -> None:
    """Bonmin installs a handler for Ctrl-C, which would make it refuse all later work in this process."""
    if _get_handler(signal.SIGINT) != handler:
        _set_handler(signal.SIGINT, handler)
