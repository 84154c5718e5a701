"""Writes a symbol table and the state of a run to a work file, and reads them back."""

from __future__ import annotations

import io
import json
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from ...engine.data.symbols import (
    Acronym,
    Alias,
    Equation,
    Extrinsic,
    File,
    Model,
    Parameter,
    Set,
    Symbol,
    SymbolTable,
    Variable,
)
from ...exchange.entries import DataError
from ...exchange.files import read_bytes, replacing
from ...version import __version__
from .nodes import Decoder, Encoder

FORMAT, VERSION = "gamspy-lite work file", 1

_KINDS: dict[str, type[Symbol]] = {
    kind.kind: kind for kind in (Set, Parameter, Variable, Equation, Model, File, Acronym, Extrinsic)
}
_DAMAGE = (ArithmeticError, AttributeError, EOFError, LookupError, RuntimeError, TypeError, ValueError)


def write_work_file(path: Path, symbols: SymbolTable, state: dict[str, Any]) -> None:
    encoder = Encoder()
    with replacing(path) as stream, zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        described = [_describe(symbol, encoder, archive) for symbol in symbols.everything()]
        document = {"format": FORMAT, "version": VERSION, "producer": __version__, "labels": symbols.labels.names}
        document |= {"symbols": described, "state": encoder.encode(state), "nodes": encoder.nodes}
        archive.writestr("state.json", json.dumps(document, separators=(",", ":"), allow_nan=False))


def _describe(symbol: Symbol, encoder: Encoder, archive: zipfile.ZipFile) -> dict[str, Any]:
    fields = {name: value for name, value in vars(symbol).items() if _is_stored(symbol, name)}
    description = {"name": symbol.name, "kind": symbol.kind, "fields": encoder.encode(fields)}
    if isinstance(symbol, Alias):
        return description | {"alias_of": symbol.base.name}
    tables = {}
    for attribute, table in symbol.tables.items():
        if len(table) and table.dimension == symbol.dimension:
            tables[attribute] = member = f"records/{len(archive.filelist)}"
            archive.writestr(member, table.keys.astype("<i4").tobytes() + table.values.astype("<f8").tobytes())
    return description | {"tables": tables}


def _is_stored(symbol: Symbol, field: str) -> bool:
    is_shared = isinstance(symbol, Alias) and field == "element_texts"
    return not (field.startswith("_") or field in ("name", "base", "tables") or is_shared)


@contextmanager
def read_work_file(path: Path, symbols: SymbolTable) -> Iterator[dict[str, Any]]:
    """Fills an empty symbol table, and yields the state. A state that cannot be used counts as damage too."""
    data = read_bytes(path)
    if not data.startswith(b"PK"):
        raise DataError(f"'{path.name}' is not a work file of gamspy-lite; run the program that saves it again")
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
        document = json.loads(archive.read("state.json"))
        if document["format"] != FORMAT:
            raise ValueError("it is of another format")
        if document["version"] > VERSION:
            raise DataError(f"'{path.name}' needs gamspy-lite {document['producer']} or later, which saved it")
        yield _restore(document, archive, symbols)
    except (*_DAMAGE, zipfile.BadZipFile, zlib.error, OSError) as error:
        raise DataError(f"the work file '{path.name}' is truncated or corrupt ({error})") from None


def _restore(document: dict[str, Any], archive: zipfile.ZipFile, symbols: SymbolTable) -> dict[str, Any]:
    symbols.labels.add_all(document["labels"])
    for description in document["symbols"]:
        if (base := description.get("alias_of")) is None:
            symbols.add(_KINDS[description["kind"]](description["name"]))
        elif isinstance(target := symbols.universe if base == "*" else symbols.find(base), Set):
            symbols.add(Alias(description["name"], None, target))
    decoder = Decoder(document["nodes"], symbols)
    for symbol, description in zip(symbols.everything(), document["symbols"], strict=True):
        for field, value in decoder.decode(description["fields"]).items():
            if field == "element_texts" and isinstance(symbol, Set):
                symbol.element_texts.update(value)  # Its aliases hold the same dictionary.
            elif _is_stored(symbol, field) and hasattr(symbol, field) and not callable(getattr(symbol, field)):
                setattr(symbol, field, value)
        for attribute, member in description.get("tables", {}).items():
            _restore_records(symbol, attribute, archive.read(member), len(symbols.labels))
    state: dict[str, Any] = decoder.decode(document["state"])
    return state


def _restore_records(symbol: Symbol, attribute: str, data: bytes, label_count: int) -> None:
    count, rest = divmod(len(data), 4 * symbol.dimension + 8)
    keys = np.frombuffer(data, "<i4", count * symbol.dimension).reshape(symbol.dimension, count)
    if rest or ((keys < 0) | (keys >= label_count)).any():
        raise ValueError(f"the records of '{symbol.name}' make no sense")
    symbol.records(attribute).update(
        keys.astype(np.int32), np.frombuffer(data, "<f8", offset=keys.nbytes).astype(float)
    )
