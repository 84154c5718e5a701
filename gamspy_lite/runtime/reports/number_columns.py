"""Lays out a whole column of the solution print at once, as a matrix of characters."""

from __future__ import annotations

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from ...base.arithmetic.values import Floats, Ints, Mask
from ...base.formatting.numbers import fitted

Characters: TypeAlias = NDArray[np.uint8]
"""One row for each number."""

_DECIMALS, _WIDTH = 4, 12
_END, CELL_WIDTH = _WIDTH + 1, _WIDTH + 3
_FEW = 50
"""This many numbers take less time one by one than the NumPy calls of a layout do."""
_BLANK, _MINUS, _POINT, _ZERO = b" -.0"


def cell(value: float) -> str:
    """The rule. The rest of this module does its common cases faster."""
    text = fitted(value, _DECIMALS, _WIDTH) if value else ".    "
    return f"{text + ' ' if text[-1].isalpha() else text:>{_END}}  "


def cells(values: Floats) -> Characters:
    texts, sizes = np.empty((len(values), CELL_WIDTH), np.uint8), np.abs(values)
    is_done = np.zeros(len(values), bool)
    is_fixed, is_tiny = (sizes >= 10.0**-_DECIMALS) & (sizes < 999_999), (sizes > 1e-99) & (sizes < 9.9e-5)
    for chosen, layout in ((np.flatnonzero(is_fixed), _fixed), (np.flatnonzero(is_tiny), _scientific)):
        if len(chosen) > _FEW:
            texts[chosen], is_done[chosen] = layout(values[chosen])
    # Told apart by their bits, since EPS, NA and UNDF are all NaN.
    distinct, places = np.unique(values[~is_done].view(np.int64), return_inverse=True)
    rest = "".join(map(cell, distinct.view(float).tolist())).encode()
    texts[~is_done] = np.frombuffer(rest, np.uint8).reshape(-1, CELL_WIDTH)[places]
    return texts


def _fixed(values: Floats) -> tuple[Characters, Mask]:
    """The texts, and which of them are sure to be right."""
    digits, is_sure = _rounded(np.abs(values) * 10**_DECIMALS)
    point = _END - _DECIMALS - 1
    texts = np.full((CELL_WIDTH, len(values)), _BLANK, np.uint8)
    whole = _write_digits(texts[point + 1 : _END], digits)
    texts[point] = _POINT
    whole = _write_digits(texts[point - 1 : point], whole)
    signs = np.where(values < 0, _MINUS, _BLANK)
    for place in reversed(range(point - 1)):
        is_past, rest = whole == 0, whole // 10
        texts[place] = np.where(is_past, signs, whole - 10 * rest + _ZERO)
        whole, signs[is_past] = rest, _BLANK
    return texts.T, is_sure


def _scientific(values: Floats) -> tuple[Characters, Mask]:
    """Of numbers below 1. A minus sign and a second digit of the exponent each take the room of one decimal."""
    exponents = -np.floor(np.log10(np.abs(values))).astype(np.intp)
    texts, is_sure = np.empty((len(values), CELL_WIDTH), np.uint8), np.empty(len(values), bool)
    for sign, length in ((0, 1), (0, 2), (1, 1), (1, 2)):
        own = np.flatnonzero(((values < 0) == sign) & ((exponents >= 10) == length - 1))
        point, mark = 2 + sign, _END - length - 2
        decimals = mark - point - 1
        digits, is_clear = _rounded(np.abs(values[own]) * 10.0 ** (exponents[own] + decimals))
        part = np.full((CELL_WIDTH, len(own)), _BLANK, np.uint8)
        first = _write_digits(part[point + 1 : mark], digits)
        part[point - 1], part[point], part[mark], part[mark + 1] = first + _ZERO, _POINT, ord("E"), _MINUS
        part[1 : 1 + sign] = _MINUS
        _write_digits(part[mark + 2 : _END], exponents[own])
        texts[own], is_sure[own] = part.T, is_clear & (digits > 10**decimals) & (first < 10)
    return texts, is_sure


def _rounded(numbers: Floats) -> tuple[Ints, Mask]:
    """The nearest whole numbers, and where an error in the last bits cannot have decided that."""
    nearest = np.rint(numbers)
    return nearest.astype(np.int64), np.abs(numbers - nearest) < 0.4999


def _write_digits(places: Characters, numbers: Ints) -> Ints:
    """Fills the rows with the numbers' last digits, and returns what stands before those."""
    for place in places[::-1]:
        rest = numbers // 10
        place[:], numbers = numbers - 10 * rest + _ZERO, rest
    return numbers
