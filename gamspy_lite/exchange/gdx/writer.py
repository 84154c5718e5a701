"""Writes a GDX file."""

from __future__ import annotations

import re
import struct
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from ...base import limits
from ...base.arithmetic.values import Floats, Ints
from ...engine.data.keys import distinct
from ...engine.data.labels import Labels
from ...version import __version__
from ..entries import DataError, Entry, acronym_places
from ..files import replacing
from . import layout
from .records import encode_records
from .stream import compressed, packed_integers, packed_string, packed_strings

_NAME = re.compile(r"[A-Za-z]\w{0,62}", re.ASCII)
_PRODUCER = f"gamspy-lite {__version__}"


def write_entries(path: Path, entries: Sequence[Entry], compresses: bool = False) -> None:
    """Labels keep their order. An alias whose set is not among the entries becomes a set."""
    data = _Writer(entries, compresses).file()
    with replacing(path) as stream:
        stream.writelines(data)


class _Writer:
    def __init__(self, entries: Sequence[Entry], compresses: bool) -> None:
        self._entries = entries
        self._compresses = compresses
        self._numbers: dict[str, int] = {}
        for number, entry in enumerate(entries, 1):
            if not _NAME.fullmatch(entry.name):
                raise DataError(f"'{entry.name}' cannot name a symbol: use a letter, then letters, digits or '_'")
            if self._numbers.setdefault(entry.name.lower(), number) != number:
                raise DataError(f"two symbols are named '{entry.name}'")
            if entry.dimension > limits.DIMENSION:
                raise DataError(f"'{entry.name}' has more than {limits.DIMENSION} indices")
        self._labels = Labels()
        self._keys = self._renumbered_keys()
        self._texts = {"": 0}
        self._acronyms: dict[str, int] = {}
        self._domain_names: dict[str, int] = {}
        self._named_domains: list[int] = []
        self._parts: list[bytes] = []
        self._size = 0

    def file(self) -> list[bytes]:
        header = layout.byte_order_mark("<") + layout.SIGNATURE + packed_integers(layout.VERSION, self._compresses)
        self._append(header + packed_string(_PRODUCER) * 2, False)
        self._append(bytes(layout.OFFSETS_SIZE), False)
        headings = [self._write_symbol(number, entry) for number, entry in enumerate(self._entries, 1)]
        symbols = self._section(layout.SYMBOLS, packed_integers(len(headings)) + b"".join(headings))
        texts = self._section(layout.TEXTS, packed_strings(list(self._texts)))
        labels = self._section(layout.LABELS, packed_strings(self._labels.names))
        listed = [packed_string(name) + packed_string("") + packed_integers(n) for name, n in self._acronyms.items()]
        acronyms = self._section(layout.ACRONYMS, packed_integers(len(listed)) + b"".join(listed))
        names = packed_strings(list(self._domain_names)) + packed_string(layout.DOMAINS)
        domains = self._section(layout.DOMAINS, names + packed_integers(*self._named_domains, -1))
        offsets = struct.pack("<i6q", layout.START_OF_OFFSETS, symbols, labels, texts, acronyms, symbols, domains)
        self._parts[1] = offsets.ljust(layout.OFFSETS_SIZE, b"\0")
        return self._parts

    def _append(self, data: bytes, compresses: bool) -> int:
        self._parts.append(compressed(data) if compresses else data)
        self._size += len(self._parts[-1])
        return self._size - len(self._parts[-1])

    def _section(self, marker: str, data: bytes) -> int:
        return self._append(packed_string(marker) + data + packed_string(marker), self._compresses)

    def _renumbered_keys(self) -> list[Ints]:
        """Only the labels in use are written."""
        lists = {id(entry.labels): entry.labels for entry in self._entries}
        numbers = {identity: np.zeros(len(labels), np.int32) for identity, labels in lists.items()}
        for entry in self._entries:
            numbers[id(entry.labels)][entry.keys] = 1
        for identity, labels in lists.items():
            used = np.flatnonzero(numbers[identity])
            numbers[identity][used] = self._labels.add_all([labels[own] for own in used.tolist()]) + 1
        for label in self._labels.names:
            if len(label.encode(errors="replace")) > layout.LONGEST_TEXT:
                raise DataError(f"the label '{label[:20]}...' is too long for a GDX file")
        return [numbers[id(entry.labels)][entry.keys] for entry in self._entries]

    def _write_symbol(self, number: int, entry: Entry) -> bytes:
        """Returns its heading for the table of symbols."""
        kind, target = entry.kind, self._set_number(entry.subtype, ("set",))
        if kind == "alias" and target is not None:
            offset, subtype, count, domain = 0, target, 0, []
        else:
            kind = "set" if kind == "alias" else kind
            subtype = {name: code for code, name in layout.SUBTYPES.get(kind, {}).items()}.get(entry.subtype, 0)
            keys = self._keys[number - 1]
            values = self._text_numbers(entry) if kind == "set" else self._unboxed(entry)
            if keys.shape[1] > 1:
                order, _ = distinct(keys)
                keys, values = keys.take(order, axis=1), values.take(order, axis=1)
            offset = self._append(encode_records(keys, values), self._compresses)
            count, domain = keys.shape[1], self._domain(number, entry)
        numbers = (offset, entry.dimension, layout.KINDS.index(kind), subtype, count, 0, bool(entry.element_texts))
        heading = packed_string(entry.name) + struct.pack("<qiBiii?", *numbers) + packed_string(entry.text)
        return heading + bytes([self._compresses and offset > 0, bool(domain)]) + packed_integers(*domain, 0)

    def _set_number(self, name: str, kinds: tuple[str, ...]) -> int | None:
        number = self._numbers.get(name.lower())
        return 0 if name == "*" else number if number and self._entries[number - 1].kind in kinds else None

    def _domain(self, number: int, entry: Entry) -> list[int]:
        """A domain links to sets that come earlier in the file and hold its labels; otherwise it is only named."""
        if set(entry.domain) <= {"*"}:
            return []
        links = []
        keys = self._keys[number - 1]
        for position, name in enumerate(entry.domain):
            link = self._set_number(name, ("set", "alias"))
            members = self._keys[link - 1] if link and link < number else keys[:0]
            if link == 0 or (link and len(members) == 1 and self._are_among(keys[position], members)):
                links.append(link)
        if len(links) == entry.dimension:
            return links
        names = self._domain_names
        self._named_domains += [
            number,
            *(name != "*" and names.setdefault(name, len(names) + 1) for name in entry.domain),
        ]
        return []

    def _are_among(self, labels: Ints, members: Ints) -> bool:
        if not len(labels):
            return True
        is_member = np.zeros(len(self._labels) + 1, bool)
        is_member[members] = True
        return bool(is_member[labels].all())

    def _text_numbers(self, entry: Entry) -> Floats:
        numbers = np.zeros((1, len(entry)))
        for record, text in entry.element_texts.items():
            numbers[0, record] = self._texts.setdefault(text, len(self._texts))
        return numbers

    def _unboxed(self, entry: Entry) -> Floats:
        values = entry.values.copy() if entry.acronyms else entry.values
        for name, places in acronym_places(entry.values, entry.acronyms):
            values[places] = self._acronyms.setdefault(name, len(self._acronyms) + 1) * layout.ACRONYM_UNIT
        return values
