"""HiGHS's C interface, in the library that CasADi bundles.

CasADi's own plugin gives no basis, no node count, no check of an option and no way to interrupt.
"""

from __future__ import annotations

import ctypes
from collections.abc import Callable
from enum import IntEnum
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np

from ...base.arithmetic.values import Floats, Ints, Mask

_ERROR, _COLUMNWISE, _MINIMIZE = -1, 1, 1
_LOWER, _BASIC, _UPPER = 0, 1, 2
_SIMPLEX_EVENT, _BARRIER_EVENT, _NODE_EVENT = 1, 2, 6
# The answer to a callback is a structure that starts with its `user_interrupt` flag.
_Callback = ctypes.CFUNCTYPE(
    None, ctypes.c_int, ctypes.c_void_p, ctypes.c_void_p, ctypes.POINTER(ctypes.c_int), ctypes.c_void_p
)


class Status(IntEnum):
    NOT_SET = 0
    LOAD_ERROR = 1
    MODEL_ERROR = 2
    PRESOLVE_ERROR = 3
    SOLVE_ERROR = 4
    POSTSOLVE_ERROR = 5
    MODEL_EMPTY = 6
    OPTIMAL = 7
    INFEASIBLE = 8
    UNBOUNDED_OR_INFEASIBLE = 9
    UNBOUNDED = 10
    OBJECTIVE_BOUND = 11
    OBJECTIVE_TARGET = 12
    TIME_LIMIT = 13
    ITERATION_LIMIT = 14
    UNKNOWN = 15
    SOLUTION_LIMIT = 16
    INTERRUPT = 17
    MEMORY_LIMIT = 18


@cache
def _library() -> Any:
    package = find_spec("casadi")
    assert package and package.origin
    paths = (Path(package.origin).with_name(f"libhighs.{suffix}") for suffix in ("so", "dylib", "dll"))
    if not (path := next((path for path in paths if path.exists()), None)):
        raise OSError("this build of CasADi does not bundle HiGHS; install CasADi with pip")
    library = ctypes.CDLL(str(path))
    library.Highs_create.restype = library.Highs_getCallbackDataOutItem.restype = ctypes.c_void_p
    if library.Highs_getSizeofHighsInt(None) != np.int32().nbytes:
        raise OSError("the HiGHS in this build of CasADi does not use 32-bit integers")
    return library


class Progress:
    """What HiGHS tells a callback. It is valid only during that call."""

    def __init__(self, event: int, address: int) -> None:
        self._event, self._address = event, address
        self.is_branching = event == _NODE_EVENT

    @property
    def nodes(self) -> int:
        return int(self._item("mip_node_count", ctypes.c_int64))

    @property
    def gap(self) -> float:
        return float(self._item("mip_gap", ctypes.c_double))

    def __str__(self) -> str:
        if self.is_branching:
            return f"{self.nodes:,} nodes, " + (f"gap {self.gap:.2%}" if self.gap < np.inf else "no solution yet")
        method, name = ("simplex", "simplex") if self._event == _SIMPLEX_EVENT else ("barrier", "ipm")
        return f"{self._item(f'{name}_iteration_count', ctypes.c_int):,} {method} iterations"

    def _item(self, name: str, kind: Any) -> Any:
        address = _library().Highs_getCallbackDataOutItem(ctypes.c_void_p(self._address), name.encode())
        return kind.from_address(address).value


class Highs:
    """One solver object, which prints nothing. Use it in a `with` statement."""

    def __init__(self) -> None:
        self._handle = ctypes.c_void_p(_library().Highs_create())
        self._column_count = self._row_count = 0
        self.set_option("output_flag", False)

    def __enter__(self) -> Highs:
        return self

    def __exit__(self, *_: object) -> None:
        self._call("destroy")

    def has_option(self, name: str) -> bool:
        return self._call("getOptionType", name, np.zeros(1, np.int32)) != _ERROR

    def set_option(self, name: str, value: str | float) -> bool:
        """HiGHS reads the text as the option's type. False if it refuses."""
        return self._call("setStringOptionValue", name, str(value)) != _ERROR

    def load(
        self,
        costs: Floats,
        offset: float,
        bounds: tuple[Floats, Floats, Floats, Floats],
        matrix: tuple[Ints, Ints, Floats],
        integer: Mask | None,
    ) -> bool:
        """Bounds are of the columns and then of the rows; the matrix is column starts, rows and values."""
        starts, rows, values = matrix
        self._column_count, self._row_count = len(costs), len(bounds[2])
        arrays: list[Any] = [np.ascontiguousarray(array, float) for array in (costs, *bounds)]
        arrays += [np.ascontiguousarray(array, np.int32) for array in (starts, rows)]
        arrays += [np.ascontiguousarray(values, float), None if integer is None else integer.astype(np.int32)]
        sizes = self._column_count, self._row_count, len(values)
        return self._call("passMip", *sizes, _COLUMNWISE, _MINIMIZE, ctypes.c_double(offset), *arrays) != _ERROR

    def suggest_basis(self, is_basic: Mask, is_at_upper: Mask) -> None:
        """For each column and then each row. HiGHS mends a basis that is singular, or of the wrong size."""
        statuses = np.select([is_basic, is_at_upper], [_BASIC, _UPPER], _LOWER).astype(np.int32)
        self._call("setBasis", statuses[: self._column_count], statuses[self._column_count :])

    def run(self, must_stop: Callable[[Progress], bool]) -> Status:
        """`must_stop` is asked often."""

        def poll(event: int, _message: int, address: int, answer: Any, _data: int) -> None:
            answer[0] = must_stop(Progress(event, address))

        callback = _Callback(poll)
        self._call("setCallback", callback, None)
        for event in (_SIMPLEX_EVENT, _BARRIER_EVENT, _NODE_EVENT):
            self._call("startCallback", event)
        _library().Highs_resetGlobalScheduler(1)  # One that is left over may have another number of threads.
        self._call("run")
        for event in (_SIMPLEX_EVENT, _BARRIER_EVENT, _NODE_EVENT):
            self._call("stopCallback", event)
        code = self._call("getModelStatus")
        return Status(code) if code <= max(Status) else Status.UNKNOWN

    def count(self, name: str) -> int:
        is_long = name == "mip_node_count"
        value = np.zeros(1, np.int64 if is_long else np.int32)
        self._call("getInt64InfoValue" if is_long else "getIntInfoValue", name, value)
        return max(int(value[0]), 0)

    def number(self, name: str) -> float:
        self._call("getDoubleInfoValue", name, value := np.full(1, np.nan))
        return float(value[0])

    def point(self) -> tuple[Floats, Floats, Floats]:
        """The levels, the duals of the columns and the duals of the rows."""
        levels, column_duals, row_duals = map(np.zeros, (self._column_count, self._column_count, self._row_count))
        self._call("getSolution", levels, column_duals, None, row_duals)
        return levels, column_duals, row_duals

    def nonbasic(self) -> Mask | None:
        """For each column and then each row."""
        if not self.count("basis_validity"):
            return None
        statuses = np.zeros(self._column_count + self._row_count, np.int32)
        self._call("getBasis", statuses[: self._column_count], statuses[self._column_count :])
        is_nonbasic: Mask = statuses != _BASIC
        return is_nonbasic

    def ray(self) -> Floats:
        """A direction in which the model is unbounded; zero if none is known."""
        self._call("getPrimalRay", np.zeros(1, np.int32), direction := np.zeros(self._column_count))
        return direction

    def _call(self, name: str, *arguments: Any) -> int:
        def native(argument: Any) -> Any:
            if isinstance(argument, np.ndarray):
                return ctypes.c_void_p(argument.ctypes.data)
            return argument.encode() if isinstance(argument, str) else argument

        return int(getattr(_library(), f"Highs_{name}")(self._handle, *map(native, arguments)))
