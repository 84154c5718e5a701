"""The right side that tells a regular matrix from a singular one."""

from __future__ import annotations

import numpy as np

from ....base.arithmetic.values import Floats


def generic_vector(size: int) -> Floats:
    """As good as random: a singular matrix does not reach it. A periodic one would be orthogonal to a row of ones."""
    return np.cos(np.arange(size, dtype=float) ** 2)
