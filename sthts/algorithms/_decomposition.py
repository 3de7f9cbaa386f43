"""What turns two objectives into many problems with one."""

import numpy as np

from sthts.fronts.points import non_dominated
from sthts.record import Array

_LEAST_WEIGHT = 1e-3  # at 0, an end of the front could grow worse in the other objective


def even_weights(count: int) -> Array:
    """Pairs for cost and emission, from nearly all on the emission to nearly all on the cost."""
    on_cost = np.linspace(_LEAST_WEIGHT, 1 - _LEAST_WEIGHT, count)
    return np.column_stack([on_cost, 1 - on_cost])


def spans(values: Array) -> Array:
    """The range of each objective among the non-dominated points, which makes units irrelevant."""
    front = values[non_dominated(values)]
    if len(front) > 1:
        ranges: Array = np.ptp(front, axis=0)
        return ranges
    return np.where(front[0] == 0, 1.0, np.abs(front[0]))
