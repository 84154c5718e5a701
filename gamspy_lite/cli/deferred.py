"""Keeps SciPy from loading the parts of NumPy that no run uses, which would double the time of its import."""

from __future__ import annotations

import sys
from importlib.util import LazyLoader, find_spec, module_from_spec

import numpy as np

_UNUSED = ("f2py", "testing", "ma", "polynomial")


def defer_unused_parts_of_numpy() -> None:
    """SciPy copies every name of NumPy's. These become modules that load when something in them is first used."""
    for name in _UNUSED:
        if f"numpy.{name}" not in sys.modules and (spec := find_spec(f"numpy.{name}")) and spec.loader:
            spec.loader = LazyLoader(spec.loader)
            module = sys.modules[spec.name] = module_from_spec(spec)
            spec.loader.exec_module(module)
            setattr(np, name, module)
