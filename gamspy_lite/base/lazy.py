"""A value that is made when first needed. Setting up `functools.cache` costs too much to do for every statement."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar

T = TypeVar("T")


def once(make: Callable[..., T], *arguments: Any) -> Callable[[], T]:
    made: list[T] = []

    def get() -> T:
        if not made:
            made.append(make(*arguments))
        return made[0]

    return get
