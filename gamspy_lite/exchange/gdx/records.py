"""The records of one symbol, which are sorted and store only the labels that change.

A record starts with a lead byte. Up to the dimension, the lead is the first index position that differs from the
record before, and the labels from there on follow. Above it, the lead tells how far the last label advances.
"""

from __future__ import annotations

import itertools
from array import array
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...base.arithmetic.values import Floats, Ints
from . import layout
from .stream import Damaged, Scanner, packed_integers, packed_string

_CHUNK = 100_000


def decode_records(scanner: Scanner, dimension: int, fields: int, last_plain_lead: int) -> tuple[Ints, Floats]:
    """Label numbers, which count from one, and one row of values per field."""
    scanner.expect(layout.DATA)
    if scanner.number(1) != dimension:
        raise Damaged("a symbol has two dimensions")
    scanner.number()
    ranges = [(scanner.number(), scanner.number()) for _ in range(dimension)]
    widths = [layout.label_width(*bounds) for bounds in ranges]
    key_sizes = np.ones(256, np.intp)
    key_sizes[1 : dimension + 1] += np.array([sum(widths[first:]) for first in range(dimension)], np.intp)
    starts = _record_starts(scanner, key_sizes.tolist(), fields)

    data = np.frombuffer(scanner.data, np.uint8)
    leads = data[starts].astype(np.intp)
    if (
        dimension
        and len(leads)
        and (leads[0] != 1 or ((leads == 0) | (leads > dimension) & (leads <= last_plain_lead)).any())
    ):
        raise Damaged("a record has no labels")
    keys, cursors = np.empty((dimension, len(starts)), np.int64), starts + 1
    for position, ((lowest, _), width) in enumerate(zip(ranges, widths, strict=True)):
        is_written = leads <= position + 1
        written = _gather(data, cursors[is_written], f"{scanner.order}{'i' if width == 4 else 'u'}{width}")
        latest = np.cumsum(is_written) - 1
        keys[position] = written.astype(np.int64)[latest] + lowest
        if position == dimension - 1:
            advanced = np.cumsum(np.where(is_written, 0, leads - last_plain_lead))
            keys[position] += advanced - advanced[is_written][latest]
        cursors += is_written * width

    values = np.empty((fields, len(starts)))
    for row in values:
        codes = data[cursors]
        if (codes > layout.FULL_VALUE).any():
            raise Damaged("a value has an unknown code")
        is_full = codes == layout.FULL_VALUE
        row[:] = layout.COMMON_VALUES[np.where(is_full, 0, codes)]
        full = _gather(data, cursors[is_full] + 1, f"{scanner.order}f8")
        row[is_full] = np.where(np.isnan(full), layout.COMMON_VALUES[0], full)
        cursors += 1 + 8 * is_full
    return keys, values


def _record_starts(scanner: Scanner, key_sizes: list[int], fields: int) -> Ints:
    """Records vary in length, so this is the one step that goes record by record."""
    data, position, starts = scanner.data, scanner.position, array("q")
    each_field, end, full = range(fields), layout.END_OF_RECORDS, layout.FULL_VALUE
    try:
        while (lead := data[position]) != end:
            starts.append(position)
            position += key_sizes[lead]
            for _ in each_field:
                position += 9 if data[position] == full else 1
    except IndexError:
        raise Damaged("a symbol's records end too early") from None
    return np.array(starts, np.intp)


def _gather(data: NDArray[np.uint8], offsets: Ints, dtype: str) -> NDArray[Any]:
    """The numbers that start at these offsets, however they are aligned."""
    count = max(len(data) - np.dtype(dtype).itemsize + 1, 0)
    return np.ndarray((count,), dtype, data, strides=(1,))[offsets]


def encode_records(keys: Ints, values: Floats) -> bytes:
    """`keys` are sorted, distinct and count from one."""
    dimension, count = keys.shape
    ranges = [(int(labels.min()), int(labels.max())) for labels in keys] if count else [(0, 0)] * dimension
    head = packed_string(layout.DATA) + bytes([dimension]) + packed_integers(count, *itertools.chain(*ranges))
    leads = _leads(keys)
    chunks = (slice(start, start + _CHUNK) for start in range(0, count, _CHUNK))
    body = (_encode(leads[chunk], keys[:, chunk], values[:, chunk], ranges) for chunk in chunks)
    return b"".join([head, *body, bytes([layout.END_OF_RECORDS])])


def _leads(keys: Ints) -> Ints:
    dimension, count = keys.shape
    leads = np.ones(count, np.intp)
    if dimension and count:
        steps = np.diff(keys)
        firsts = (steps != 0).argmax(axis=0) + 1
        is_short = (firsts == dimension) & (steps[-1] < layout.END_OF_RECORDS - dimension)
        leads[1:] = np.where(is_short, dimension + steps[-1], firsts)
    return leads


def _encode(leads: Ints, keys: Ints, values: Floats, ranges: list[tuple[int, int]]) -> bytes:
    """Lays every record out at full length, and then keeps the bytes that it needs."""
    always = np.ones(len(leads), bool)
    parts: list[tuple[NDArray[Any], NDArray[np.bool_]]] = [(leads.astype(np.uint8), always)]
    for position, (labels, bounds) in enumerate(zip(keys, ranges, strict=True)):
        parts.append(((labels - bounds[0]).astype(f"<u{layout.label_width(*bounds)}"), leads <= position + 1))
    for row in values:
        codes = _value_codes(np.ascontiguousarray(row))
        parts += [(codes, always), (row.astype("<f8"), codes == layout.FULL_VALUE)]
    table = np.hstack([numbers.view(np.uint8).reshape(len(leads), -1) for numbers, _ in parts])
    needed = np.hstack([np.repeat(mask[:, None], numbers.itemsize, axis=1) for numbers, mask in parts])
    return bytes(table[needed].tobytes())


def _value_codes(values: Floats) -> NDArray[np.uint8]:
    codes = np.where(np.isnan(values), 0, layout.FULL_VALUE).astype(np.uint8)
    without_sign = np.abs(values).view(np.uint64)
    for code, common in enumerate(layout.COMMON_VALUES):
        codes[values == common if common == common else without_sign == common.view(np.uint64)] = code
    return codes
