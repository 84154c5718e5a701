"""Gives recursive work a stack of known size. Windows has 1 MB for a thread, which a deep expression overflows."""

from __future__ import annotations

import sys
import threading
from collections.abc import Callable
from contextvars import copy_context
from typing import Generic, TypeVar

from . import limits

_ENOUGH = 7 * 2**20
"""The deepest expression that `limits` allows needs less than half of this."""
_OF_OUR_THREADS = 64 * 2**20
_WAIT = 0.1  # On Windows, Ctrl-C cannot end a wait.
_TIME_TO_STOP = 1.5

T = TypeVar("T")


class _DeepThread(threading.Thread):
    _starting = threading.Lock()
    """Python takes a new thread's stack size from a setting of the whole process."""

    def start(self) -> None:
        with self._starting:
            usual = threading.stack_size(_OF_OUR_THREADS)
            try:
                super().start()
            finally:
                threading.stack_size(usual)


class DeepWork(Generic[T]):
    """Work in a thread of its own, with a deep stack."""

    def __init__(self) -> None:
        self.done = threading.Event()
        self._results: list[T] = []
        self._errors: list[BaseException] = []

    def start(self, work: Callable[[], T]) -> threading.Thread:
        thread = _DeepThread(target=copy_context().run, args=[self._carry_out, work], daemon=True)
        thread.start()
        return thread

    def result(self) -> T:
        """Once it is done: returns what the work returned, or raises what it raised."""
        if self._errors:
            raise self._errors.pop()
        return self._results.pop()

    def _carry_out(self, work: Callable[[], T]) -> None:
        try:
            self._results.append(work())
        except BaseException as error:
            self._errors.append(error)
        finally:
            self.done.set()


def on_deep_stack(work: Callable[[], T]) -> T:
    """Returns what `work` returns, or raises what it raises. Ctrl-C reaches it as a KeyboardInterrupt."""
    # Expressions are walked recursively, a few frames to each level.
    sys.setrecursionlimit(max(sys.getrecursionlimit(), 10 * limits.EXPRESSION_DEPTH))
    if _has_deep_stack():
        return work()
    deep: DeepWork[T] = DeepWork()
    _wait(deep.start(work), deep.done)
    return deep.result()


def _has_deep_stack() -> bool:
    """The main thread of Linux and macOS usually has, and there signals and profilers need no help."""
    thread = threading.current_thread()
    if sys.platform == "win32" or thread is not threading.main_thread():
        return isinstance(thread, _DeepThread)
    import resource

    size = resource.getrlimit(resource.RLIMIT_STACK)[0]
    return size == resource.RLIM_INFINITY or size >= _ENOUGH


def _wait(thread: threading.Thread, done: threading.Event) -> None:
    try:
        while not done.wait(_WAIT):
            pass
    except BaseException:
        import ctypes

        if not done.is_set():
            identity, interrupt = ctypes.c_ulong(thread.ident or 0), ctypes.py_object(KeyboardInterrupt)
            ctypes.pythonapi.PyThreadState_SetAsyncExc(identity, interrupt)
            done.wait(_TIME_TO_STOP)
        raise
