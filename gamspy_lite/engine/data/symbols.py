"""The symbols that a program declares, with their data."""

from __future__ import annotations

from collections.abc import Iterator
from typing import ClassVar, TypeVar

import numpy as np

from ...base.arithmetic.values import NA, Ints
from ...base.diagnostics import Location
from ...base.formatting.put_file import FILE_ATTRIBUTES
from ...base.paths import portable_name
from .keys import distinct, no_keys
from .kinds import ATTRIBUTES as ATTRIBUTES
from .kinds import CONTINUOUS_TYPES as CONTINUOUS_TYPES
from .kinds import RELATION_BOUNDS as RELATION_BOUNDS
from .kinds import SEMICONTINUOUS_TYPES as SEMICONTINUOUS_TYPES
from .kinds import VARIABLE_BOUNDS as VARIABLE_BOUNDS
from .kinds import default_attribute
from .labels import Labels
from .records import Key, Records


class Symbol:
    kind: ClassVar[str]

    def __init__(self, name: str, at: Location | None = None, text: str = "") -> None:
        self.name = name
        self.at = at
        self.text = text
        self.domain: tuple[Set | None, ...] | None = None
        """One set per index position, None for any label. Unknown until a declaration or first use gives it."""
        self.has_values = False
        """Whether a statement compiled so far gives it values."""
        self.tables: dict[str, Records] = {}

    def __repr__(self) -> str:
        return f"<{self.kind} {self.name}>"

    @property
    def dimension(self) -> int:
        return len(self.domain or ())

    def records(self, attribute: str = "") -> Records:
        """The symbol's values, or those of one attribute."""
        table = self.tables.get(attribute)
        if table is None or table.dimension != len(self.domain or ()):
            table = self.tables[attribute] = Records(self.dimension, self.default(attribute))
        return table

    def scalar_value(self, attribute: str) -> float:
        """Of a symbol without indices. It makes no table, since a model may have such symbols by the thousand."""
        table = self.tables.get(attribute)
        return self.default(attribute) if table is None else table.get(())

    def default(self, attribute: str) -> float:
        return 0.0

    def record_keys(self) -> Ints:
        """Every key under which anything is stored, in order."""
        tables = [table.keys for table in self.tables.values() if table.dimension == self.dimension]
        keys = np.hstack([no_keys(self.dimension), *tables])
        return keys[:, distinct(keys)[0]]

    def clear(self) -> None:
        for table in self.tables.values():
            table.clear()


class Set(Symbol):
    kind = "set"

    def __init__(self, name: str, at: Location | None = None, text: str = "") -> None:
        super().__init__(name, at, text)
        self.base: Set = self
        """The set itself, under the name that is no alias."""
        self.element_texts: dict[Key, str] = {}
        self.is_singleton = False
        self.is_assigned = False
        self.is_domain = False
        self.is_ordered = True
        """Whether it lists its labels in the order of their first appearance, as `ord` and lags need."""

    @property
    def members(self) -> Ints:
        """The labels of a one-dimensional set."""
        labels: Ints = self.records().keys[0]
        return labels

    def is_within(self, other: Set | None) -> bool:
        """Whether the declarations make this set `other` or a subset of it."""
        if other is None or isinstance(other.base, Universe):
            return True
        ancestor: Set | None = self.base
        while ancestor is not None and ancestor is not other.base:
            parent = ancestor.domain[0] if ancestor.domain and len(ancestor.domain) == 1 else None
            ancestor = parent.base if parent and parent.base is not ancestor else None
        return ancestor is not None


class Alias(Set):
    """Another name for a set: an index of its own over the same members."""

    def __init__(self, name: str, at: Location | None, target: Set) -> None:
        super().__init__(name, at, f"Aliased with {target.base.name}")
        self.base = target.base
        self.domain = self.base.domain
        self.element_texts = self.base.element_texts
        self.tables = self.base.tables

    def records(self, attribute: str = "") -> Records:
        return self.base.records()


class Universe(Set):
    """The set `*` of all labels; or, with two positions, the set of each label paired with itself."""

    def __init__(self, labels: Labels, dimension: int = 1) -> None:
        super().__init__("=".join("*" * dimension))
        self.domain = (None,) * dimension
        self.has_values = True
        self._labels = labels
        self._count = 0

    def records(self, attribute: str = "") -> Records:
        table = super().records()
        if self._count != len(self._labels):
            self._count = len(self._labels)
            table.update(np.tile(np.arange(self._count, dtype=np.int32), (self.dimension, 1)), np.ones(self._count))
        return table


class Parameter(Symbol):
    kind = "parameter"


class Solved(Symbol):
    """A variable or an equation: each record has a level, a marginal, two bounds and a scale."""

    @property
    def bounds(self) -> tuple[float, float]:
        raise NotImplementedError

    def default(self, attribute: str) -> float:
        return default_attribute(attribute, self.bounds)

    def mark_generated(self, keys: Ints) -> None:
        """A solve makes records exist even where all their attributes are at the default."""
        self.records("generated").update(keys, np.ones(keys.shape[1]))

    def refresh_defaults(self) -> None:
        for attribute, table in self.tables.items():
            table.change_default(self.default(attribute))


class Variable(Solved):
    kind = "variable"
    type = "free"

    @property
    def bounds(self) -> tuple[float, float]:
        return VARIABLE_BOUNDS[self.type]


class Equation(Solved):
    kind = "equation"
    relation = "e"

    @property
    def bounds(self) -> tuple[float, float]:
        return RELATION_BOUNDS[self.relation]


class Model(Symbol):
    kind = "model"

    def __init__(self, name: str, at: Location | None = None, text: str = "") -> None:
        super().__init__(name, at, text)
        self.domain = ()
        self.equations: list[Equation] = []
        self.partners: dict[Equation, Variable] = {}
        self.flipped: set[Equation] = set()
        """Equations listed as `-name.variable`, whose sign is reversed in an MCP."""
        self.limits: dict[Variable, Set] = {}
        """Variables listed as `name(set)`, which exist in this model for that set's members only."""

    def default(self, attribute: str) -> float:
        return NA


class File(Symbol):
    kind = "file"

    def __init__(self, name: str, at: Location | None = None, text: str = "") -> None:
        super().__init__(name, at, text)
        self.domain = ()
        self.path = portable_name(f"{name}.put")

    def default(self, attribute: str) -> float:
        return float(FILE_ATTRIBUTES[attribute])


class Acronym(Symbol):
    kind = "acronym"
    value = NA


class Extrinsic(Symbol):
    """A name for a function of a library."""

    kind = "function"
    member = ""
    """Its name in the function table, such as `stodclib.cdfnormal`."""


SymbolT = TypeVar("SymbolT", bound=Symbol)


class SymbolTable:
    """A program's symbols in order of declaration, and its labels. Names ignore case.

    The compiler's own symbols have a dot in their names, so no program can name them, and only `everything` has them.
    """

    def __init__(self) -> None:
        self.labels = Labels()
        self.universe = Universe(self.labels)
        self.diagonal = Universe(self.labels, 2)
        self._symbols: dict[str, Symbol] = {}
        self._acronyms: dict[str, str] = {}

    def __iter__(self) -> Iterator[Symbol]:
        return (symbol for name, symbol in self._symbols.items() if "." not in name)

    def everything(self) -> list[Symbol]:
        return list(self._symbols.values())

    def __contains__(self, name: str) -> bool:
        return name.lower() in self._symbols

    def find(self, name: str) -> Symbol | None:
        return self._symbols.get(name.lower())

    def add(self, symbol: Symbol) -> None:
        self._symbols[symbol.name.lower()] = symbol
        if isinstance(symbol, Acronym):
            self._acronyms[symbol.name.lower()] = symbol.name

    def remove(self, symbol: Symbol) -> None:
        del self._symbols[symbol.name.lower()]
        self._acronyms.pop(symbol.name.lower(), None)

    def admit_new_labels(self) -> None:
        """A statement in a loop holds on to its tables, so those of all labels must be brought up to date for it."""
        for every in (self.universe, self.diagonal):
            if every.tables:
                every.records()

    def of_kind(self, kind: type[SymbolT]) -> list[SymbolT]:
        return [symbol for symbol in self if isinstance(symbol, kind)]

    def dimension_of(self, name: str) -> int | None:
        symbol = self.find(name)
        return None if symbol is None or symbol.domain is None else symbol.dimension

    def acronym_names(self) -> list[str]:
        return list(self._acronyms.values())

    def describe(self, symbol: Symbol, key: Key | Ints) -> str:
        """One record's name, such as `x(seattle,chicago)`."""
        return f"{symbol.name}({','.join(self.labels.spell(key))})" if len(key) else symbol.name
