"""Facts about sets and labels that both evaluators read."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import Any

from ...base.arithmetic.values import DomainError
from ..data.labels import NO_LABEL
from ..data.symbols import Solved, Symbol
from ..program import expressions as ex


def may_be_missing(arguments: Sequence[ex.Argument]) -> bool:
    """A lag may fall off its set, a singleton may be empty, and a phantom label names no element."""
    for each in arguments:
        if type(each) is not ex.Index and (type(each) is not ex.Label or each.number == NO_LABEL):
            return True
    return False


def lag_steps(offset: Any) -> Any:
    """An offset, or an array of them, is rounded as `round` does it."""
    return (abs(offset) + 0.5) // 1 * (1 - 2 * (offset < 0))


def sole_label(member: ex.SoleMember) -> int:
    keys = member.set.records().keys
    return int(keys[member.position, 0]) if keys.shape[1] else NO_LABEL


def record_count(reference: ex.Reference) -> int:
    return len(reference.symbol.records(reference.attribute))


def cardinality(symbol: Symbol) -> int:
    return int(symbol.record_keys().shape[1]) if isinstance(symbol, Solved) else len(symbol.records())


def label_property(expression: ex.LabelProperty, names: list[str]) -> Callable[[float, float], float]:
    """The property as a function of a label's number and a place in its text."""
    name, owner = expression.name, expression.texts_of

    def evaluate(number: float, place: float) -> float:
        label = int(number)
        if label == NO_LABEL:
            return 0.0
        text = owner.element_texts.get((label,), "") if owner else names[label]
        if name == "char":
            return float(ord(text[int(place) - 1])) if 1 <= place <= len(text) else 0.0
        return _number_in(text) if name == "val" else float(len(text) if name == "len" else label + 1)

    return evaluate


def _number_in(text: str) -> float:
    try:
        value = float(text.replace("_", " "))
    except ValueError:
        value = math.nan
    if value != value:
        raise DomainError(f"'{text}' is not a number, so it has no .val")
    return value
