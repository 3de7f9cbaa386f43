"""The problems of the check-up: bowls in a box that is like a system's, and unlike a benchmark's.

The bounds are unequal and far from the origin, and the first variable's range misses most others.
A point's *place* says where it lies in each range, from 0 at the lower bound to 1 at the upper.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from sthts.problems.evaluators import Judgement
from sthts.record import Array

# As large as fuel bills, and above the optima at which code for the CEC suites stops.
LEAST_VALUE = 1e4
DEPTH = 1e7
NEAR_AN_END = 0.2  # the place of the optimum, from one end of each range or the other
_SECOND_OPTIMUM = 0.1  # how far that of a second objective lies from the first's, in places


@dataclass
class Probe:
    """An evaluator. As in a real problem, a point outside is scored at the nearest one inside."""

    lower: Array
    upper: Array
    optimum: Array  # its place
    objectives: int
    ceiling = np.inf
    rejects = False

    @classmethod
    def of(cls, dimension: int, objectives: int) -> Self:
        index = np.arange(dimension)
        lower = 110 + 70 * (3 * index % 7).astype(float)
        width = 60.0 + 85 * (2 * index % 5)
        optimum = np.where(index % 2, 1 - NEAR_AN_END, NEAR_AN_END)
        return cls(lower, lower + width, optimum, objectives)

    def mirrored(self) -> Self:
        """With the optimum near the other end of each range."""
        return replace(self, optimum=1 - self.optimum)

    def around_origin(self, box: tuple[float, float] | None) -> Self:
        """With the optimum at what the algorithm takes for the origin, which `_box_` decides."""
        if box:
            low, high = box
            return replace(
                self, optimum=np.full(len(self.lower), np.clip(low / (low - high), 0, 1))
            )
        shift = self.lower + self.optimum * self.width
        return replace(self, lower=self.lower - shift, upper=self.upper - shift)

    @cached_property
    def width(self) -> Array:
        return self.upper - self.lower

    def places(self, points: Array) -> Array:
        """Of points in rows."""
        return (points - self.lower) / self.width

    def heights(self, places: Array) -> Array:
        """The mean squared distance from the optimum, in places."""
        heights: Array = ((places.clip(0, 1) - self.optimum) ** 2).mean(axis=-1)
        return heights

    def score(self, x: Array) -> Array:
        places = self.places(x.T)
        rows = [self.heights(places)] * 2  # the value and the merit
        if self.objectives == 2:
            rows += [self.heights(places + _SECOND_OPTIMUM)] * 2
        scores = LEAST_VALUE + DEPTH * np.array(rows)
        return np.where(np.isnan(scores), np.inf, scores)

    def judge(self, point: Array) -> Judgement:
        cost = float(self.score(point[:, None])[0, 0])
        return Judgement(cost, violation=0.0, feasible=True, solution={"x": point.tolist()})
