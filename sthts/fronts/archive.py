"""The non-dominated points among all that a search has seen."""

from bisect import bisect_left, bisect_right
from typing import Generic, TypeVar

import numpy as np

from sthts.record import Array

Point = TypeVar("Point")


class Archive(Generic[Point]):
    """In order of rising cost, and so of falling emission."""

    def __init__(self) -> None:
        self.points: list[Point] = []
        self._costs: list[float] = []
        self._emissions: list[float] = []

    @property
    def front(self) -> Array:
        return np.array([self._costs, self._emissions]).T

    def covers(self, cost: float, emission: float) -> bool:
        """Whether a point of the archive is at least as good in both objectives."""
        no_dearer = bisect_right(self._costs, cost)
        return no_dearer > 0 and self._emissions[no_dearer - 1] <= emission

    def add(self, point: Point, cost: float, emission: float) -> None:
        """Put in a point that the archive does not cover, in place of those that it dominates."""
        first = bisect_left(self._costs, cost)
        end = first
        while end < len(self._costs) and self._emissions[end] >= emission:
            end += 1
        self.points[first:end] = [point]
        self._costs[first:end] = [cost]
        self._emissions[first:end] = [emission]
