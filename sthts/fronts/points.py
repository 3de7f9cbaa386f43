"""Choosing among points of cost and emission. Each function gives the indices of rows."""

import heapq

import numpy as np
from numpy.typing import NDArray

from sthts.record import Array

Indices = NDArray[np.intp]

COST, EMISSION = 0, 1  # the columns


def non_dominated(points: Array) -> Indices:
    """The points that no other beats or equals in both objectives, the cheapest first."""
    import moocore  # here, so that a sweep on one objective does not wait for it

    if not len(points):
        return np.empty(0, np.intp)
    kept = np.flatnonzero(moocore.is_nondominated(points))
    in_order: Indices = kept[np.argsort(points[kept, COST])]
    return in_order


def thinned(front: Array, size: int) -> Indices:
    """At most `size` points, with both ends.

    The point that adds least to the hypervolume goes first, and so on. That order is the same in
    any units of cost and emission.
    """
    costs = front[:, COST].tolist()
    emissions = front[:, EMISSION].tolist()
    last = len(front) - 1
    cheaper = {point: point - 1 for point in range(1, last + 1)}
    cleaner = {point: point + 1 for point in range(last)}

    def own_area(point: int) -> float:
        width = costs[cleaner[point]] - costs[point]
        height = emissions[cheaper[point]] - emissions[point]
        return float(width * height)

    kept = np.ones(len(front), dtype=bool)
    left = len(front)
    queue = sorted((own_area(point), point) for point in range(1, last))
    while left > size and queue:
        area, point = heapq.heappop(queue)
        if area < own_area(point):  # it has lost a neighbour since it was queued
            heapq.heappush(queue, (own_area(point), point))
            continue
        cleaner[cheaper[point]] = cleaner[point]
        cheaper[cleaner[point]] = cheaper[point]
        kept[point] = False
        left -= 1
    return np.flatnonzero(kept)


def best_compromise(front: Array) -> int:
    """The point with the greatest sum of fuzzy memberships; of several, the cheapest.

    An objective's membership falls linearly from 1 at its least value on the front to 0 at its
    greatest: Dhillon, Parti and Kothari (1993), Electr. Power Syst. Res. 26, 179-186.
    """
    if len(front) == 1:
        return 0
    least = front.min(axis=0)
    greatest = front.max(axis=0)
    memberships = (greatest - front) / (greatest - least)
    return int(memberships.sum(axis=1).argmax())
