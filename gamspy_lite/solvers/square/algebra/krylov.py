"""Flexible GMRES, whose preconditioner may itself be an iteration."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from scipy.linalg.blas import daxpy, ddot, dnrm2

from ....base.arithmetic.values import Floats

_TRIAL_ITERATIONS = 8


class Found(NamedTuple):
    solution: Floats
    iterations: int


def gmres(
    matrix: Any, precondition: Callable[[Floats], Floats], right_side: Floats, accuracy: float, most: int
) -> Found | None:
    """None as soon as it converges too slowly to finish in time. SciPy's would go on, and test another residual."""
    norm, first = float(np.linalg.norm(right_side)), precondition(right_side)
    image = matrix @ first
    if np.linalg.norm(image - right_side) <= accuracy * norm:
        return Found(first, 1)
    basis, directions, hessenberg = [right_side / norm], [first / norm], np.zeros((most + 1, most))
    image /= norm
    for count in range(1, most + 1):
        hessenberg[:count, count - 1] = _take_out(basis, image)
        hessenberg[count, count - 1] = length = dnrm2(image)
        if not np.isfinite(hessenberg[:, count - 1]).all():
            break
        small, target = hessenberg[: count + 1, :count], np.eye(count + 1)[0]
        weights = np.linalg.lstsq(small, target)[0]
        miss = np.linalg.norm(small @ weights - target)
        if miss <= accuracy / 2:
            solution = _combined(directions, norm * weights)
            is_true = np.linalg.norm(matrix @ solution - right_side) <= accuracy * norm
            return Found(solution, count) if is_true else None
        at_half_the_pace = accuracy ** (count / most / 2)
        if not length or count == most or (count >= _TRIAL_ITERATIONS and miss > at_half_the_pace):
            break
        basis.append(image / length)
        directions.append(precondition(basis[-1]))
        image = matrix @ directions[-1]
    return None


def _take_out(basis: list[Floats], vector: Floats) -> list[float]:
    """Makes the vector orthogonal to the basis, in place, and gives the overlaps that it had."""
    overlaps = []
    for each in basis:
        overlaps.append(ddot(each, vector))
        daxpy(each, vector, a=-overlaps[-1])
    return overlaps


def _combined(vectors: list[Floats], weights: Floats) -> Floats:
    total = np.zeros(len(vectors[0]))
    for each, weight in zip(vectors, weights, strict=True):
        daxpy(each, total, a=weight)
    return total
