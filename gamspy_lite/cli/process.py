"""Settings of the whole process that make a run faster. A library has no right to them, but the command line has."""

from __future__ import annotations

import atexit
import gc
import sys
from importlib.util import LazyLoader, find_spec, module_from_spec

_UNUSED_PARTS = ("f2py", "testing", "ma", "polynomial")


def collect_rarely() -> None:
    """A run makes many small objects and few cycles, so frequent collections would be wasted."""
    gc.set_threshold(1_000_000, 20, 100)
    atexit.register(gc.freeze)  # Spares the last collection, which would only walk what is about to be freed.


def defer_unused_parts_of_numpy() -> None:
    """SciPy copies every name of NumPy's, which doubles the time of its import. These load when first used."""
    import numpy as np

    for name in _UNUSED_PARTS:
        if f"numpy.{name}" not in sys.modules and (spec := find_spec(f"numpy.{name}")) and spec.loader:
            spec.loader = LazyLoader(spec.loader)
            module = sys.modules[spec.name] = module_from_spec(spec)
            spec.loader.exec_module(module)
            setattr(np, name, module)
