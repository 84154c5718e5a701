"""When Python looks for cycles of garbage. That is a setting of the whole process, so only the command line sets it."""

from __future__ import annotations

import atexit
import gc


def collect_rarely() -> None:
    """A run makes many small objects and few cycles, so frequent collections would be wasted."""
    gc.set_threshold(200_000, 20, 100)
    atexit.register(gc.freeze)  # Spares the last collection, which would only walk what is about to be freed.


def pause_for(activity: str) -> None:
    """What compiling makes lasts to the end, so it is never searched while it is young."""
    if activity == "compiling":
        gc.disable()
    elif not gc.isenabled():
        gc.freeze()
        gc.unfreeze()  # The two move every object to the oldest generation.
        gc.enable()
