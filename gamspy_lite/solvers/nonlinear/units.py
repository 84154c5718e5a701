"""The sizes of a model's own quantities. A solver's tolerances are absolute, and so fit only sizes near 1."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...base.arithmetic.values import INF, Floats
from ..instance import Instance
from ..presolve import Reduced
from ..system import finite

_STEP = 0.1
_DWARFS = 10.0
_SMALL = 1e-3
_SMALLEST = 1e-30


class Units(NamedTuple):
    """A change of the model's units changes these in step."""

    rows: Floats
    columns: Floats
    cost: float
    """The most that one unit of any column adds to the cost; zero where the cost is flat."""

    def are_far_from_one(self, reduced: Reduced) -> bool:
        sizes = np.concatenate([self.rows[reduced.rows], self.columns[reduced.columns], [self.cost or 1.0]])
        return bool(np.abs(np.log10(sizes)).max() > 4)

    def applied_to(self, instance: Instance) -> Instance:
        """Large rows are not scaled down to 1, since the check of a point allows them no more than others."""
        columns = self.columns.copy()
        if instance.objective is not None and self.cost:
            columns[instance.objective] = self.cost
        return replace(instance, row_scales=np.minimum(self.rows, 1.0), column_scales=columns)


def natural_units(reduced: Reduced, x: Floats) -> Units:
    return _following(reduced, x, column_units(reduced, x))


def column_units(reduced: Reduced, x: Floats) -> Floats:
    """Each one's level, its start, or the amount that would matter in some row; whichever is largest."""
    system, instance = reduced.system, reduced.system.instance
    slopes, starts = np.abs(finite(system.jacobian(x))), np.abs(instance.start)
    sides = np.maximum(np.abs(finite(instance.row_lower)), np.abs(finite(instance.row_upper)))
    # A start that dwarfs a row's right side, as a habitual 1 may, tells nothing of the variable's size.
    is_limit = (slopes > 0) & ~system.is_curved & ((sides > 0) & reduced.is_row)[system.rows]
    np.minimum.at(starts, system.columns[is_limit], _DWARFS * sides[system.rows[is_limit]] / slopes[is_limit])
    levels = np.maximum(np.abs(x), starts)
    sizes = np.maximum(system.row_maxima(slopes * levels[system.columns]), sides)
    is_telling = (slopes > 0) & ((sizes > 0) & reduced.is_row)[system.rows]
    amounts = np.full(instance.column_count, INF)
    np.minimum.at(amounts, system.columns[is_telling], sizes[system.rows[is_telling]] / slopes[is_telling])
    # Where a slope is about to vanish, the amount that would matter says nothing.
    is_curved = system.column_sums(system.is_curved) > 0
    amounts[is_curved] = np.minimum(amounts, 1.0)[is_curved]
    columns = np.maximum(levels, np.where(amounts < INF, np.minimum(amounts, instance.upper - instance.lower), 0.0))
    return np.where(columns > _SMALLEST, columns, 1.0)


def magnified(reduced: Reduced, x: Floats) -> Instance:
    """The instance with scales for an objective and for rows that are small around this point, and as it was else."""
    instance, columns = reduced.system.instance, np.maximum(np.abs(x), 1.0)
    has_sizeable_cost = instance.objective is None or abs(x[instance.objective]) >= _SMALL
    if has_sizeable_cost and (_largest_terms(reduced, x, columns) >= _SMALL).all():
        return instance
    units = _following(reduced, x, columns)
    if instance.objective is not None and 0 < (cost := max(units.cost, abs(x[instance.objective]))) < _SMALL:
        scales = np.ones(instance.column_count) if instance.column_scales is None else instance.column_scales.copy()
        scales[instance.objective] = max(cost, 1e-12)
        instance = replace(instance, column_scales=scales)
    if instance.row_scales is None and (is_small := units.rows < _SMALL).any():
        instance = replace(instance, row_scales=np.where(is_small, np.maximum(units.rows, 1e-12), 1.0))
    return instance


def _following(reduced: Reduced, x: Floats, columns: Floats) -> Units:
    """The units that follow from those of the columns. Slopes vanish at a minimum, so a point nearby counts too."""
    free, instance = reduced.columns, reduced.system.instance
    steps = _STEP * columns[free] * (0.5 + free * 0.618 % 0.5)
    steps = np.where(x[free] + steps <= reduced.upper[free], steps, -steps)
    nearby = x.copy()
    nearby[free] = np.clip(x[free] + steps, reduced.lower[free], reduced.upper[free])
    rows, cost = np.maximum(_largest_terms(reduced, nearby, columns), _largest_terms(reduced, x, columns)), 0.0
    if reduced.objective_row is not None:
        cost = rows[reduced.objective_row] * abs(reduced.objective_weights()[1])
    elif instance.objective in free:
        cost = float(columns[instance.objective])
    return Units(np.where(rows > _SMALLEST, rows, 1.0), columns, float(cost) if cost > _SMALLEST else 0.0)


def _largest_terms(reduced: Reduced, x: Floats, columns: Floats) -> Floats:
    """For each row, the most that one unit of a free column adds to it."""
    system = reduced.system
    # A slope such as that of sqrt(x) next to zero holds for no distance.
    is_fleeting = system.is_curved & (np.abs(x) < 1e-3 * columns)[system.columns]
    holds = (reduced.lower < reduced.upper)[system.columns] & ~is_fleeting
    return system.row_maxima(np.where(holds, np.abs(finite(system.jacobian(x))) * columns[system.columns], 0.0))
