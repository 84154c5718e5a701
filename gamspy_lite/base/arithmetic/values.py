"""GAMS's special values, stored in ordinary floats.

EPS, NA, UNDF and acronyms are NaNs that differ in their payload. They survive copying, count as true in a
condition, and make any fast computation end in NaN, which is the signal to redo it by GAMS's rules.
"""

from __future__ import annotations

import math
import struct
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Ints: TypeAlias = NDArray[np.integer]
Mask: TypeAlias = NDArray[np.bool_]

_QUIET_NAN = 0x7FF8_0000_0000_0000
_PAYLOAD = 0xFFFF_FFFF
_EPS, _NA, _FIRST_ACRONYM = 1, 2, 16
_little_endian = struct.Struct("<d").pack


def _boxed(payload: int) -> float:
    value: float = struct.unpack("d", struct.pack("Q", _QUIET_NAN | payload))[0]
    return value


def _payload(value: float) -> int:
    return int.from_bytes(_little_endian(value), "little") & _PAYLOAD


INF = math.inf
UNDF = _boxed(0)
EPS = _boxed(_EPS)
NA = _boxed(_NA)

NAMED_VALUES = {"inf": INF, "eps": EPS, "na": NA, "undf": UNDF, "yes": 1.0, "no": 0.0}


def acronym(number: int) -> float:
    """The value of a program's acronym, counted from zero."""
    return _boxed(_FIRST_ACRONYM + number)


def acronym_number(value: float) -> int | None:
    return _payload(value) - _FIRST_ACRONYM if value != value and _payload(value) >= _FIRST_ACRONYM else None


def is_eps(value: float) -> bool:
    return value != value and _payload(value) == _EPS


def is_na(value: float) -> bool:
    return value != value and _payload(value) == _NA


def is_undf(value: float) -> bool:
    return value != value and _payload(value) == 0


def is_unknown(value: float) -> bool:
    """NA or UNDF."""
    return value != value and _payload(value) in (0, _NA)


def same_special(left: float, right: float) -> bool:
    return left != left and right != right and _payload(left) == _payload(right)


def special_name(value: float) -> str | None:
    """How GAMS prints a value that is no ordinary number; None for one that is."""
    if value != value:
        return {_EPS: "EPS", _NA: "NA"}.get(_payload(value), "UNDF")
    return {INF: "+INF", -INF: "-INF"}.get(value)


def eps_mask(values: Floats) -> Mask:
    mask: Mask = np.isnan(values) & (np.ascontiguousarray(values).view(np.uint64) & np.uint64(_PAYLOAD) == _EPS)
    return mask


def without_eps(values: Floats, replacement: float = 0.0) -> Floats:
    """The values with EPS as a plain number."""
    return np.where(eps_mask(values), replacement, values) if np.isnan(values).any() else values


def plain(value: float) -> float:
    """The value with EPS as zero."""
    return 0.0 if is_eps(value) else value


class DomainError(ArithmeticError):
    """An operation is undefined for its arguments; the message says why."""


def median(numbers: Floats) -> float:
    """NumPy's would import `numpy.ma`, which takes longer than a small model does to solve."""
    return float(np.sort(numbers)[[(len(numbers) - 1) // 2, len(numbers) // 2]].mean())
