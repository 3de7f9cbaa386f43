"""The search of a problem with two objectives, which keeps a front in place of one best point."""

import numpy as np
from numpy.typing import ArrayLike

from sthts.fronts.archive import Archive
from sthts.fronts.points import thinned
from sthts.problems.emission import COST_MERIT, COST_VALUE, EMISSION_MERIT, EMISSION_VALUE
from sthts.problems.evaluators import Evaluator
from sthts.record import Array
from sthts.search import IMPROVEMENT, Budget, Search


class FrontSearch(Search):
    """A point's value is a pair, its cost and its emission. `best` is the cheapest point."""

    objectives = 2

    def __init__(
        self, evaluator: Evaluator, budget: Budget, rng: np.random.Generator, front_size: int
    ) -> None:
        super().__init__(evaluator, budget, rng)
        self._front_size = front_size
        self._archive: Archive[Array] = Archive()
        self._extended_at = 0  # the evaluations at the last improvement of the front

    def front(self) -> tuple[Array, Array]:
        """The points that the trial would end with now, and their values, the cheapest first."""
        front = self._archive.front
        kept = thinned(front, self._front_size)
        points = np.array([self._archive.points[index] for index in kept])
        return points.reshape(len(kept), self.dimension), front[kept]

    def objective(self, point: ArrayLike) -> Array:  # type: ignore[override]
        (value,) = self.evaluate(self._as_column(point).T)
        return np.asarray(value)

    def _values(self, scores: Array) -> Array:
        return scores[[COST_VALUE, EMISSION_VALUE]].T

    def _record(self, x: Array, scores: Array) -> None:
        super()._record(x, scores)
        costs = scores[COST_MERIT].tolist()
        emissions = scores[EMISSION_MERIT].tolist()
        for index, (cost, emission) in enumerate(zip(costs, emissions)):
            is_feasible = cost < self._evaluator.ceiling
            if is_feasible and not self._archive.covers(cost, emission):
                self._add(self._inside(x[:, index]), cost, emission)

    def _add(self, point: Array, cost: float, emission: float) -> None:
        """An iteration improves if it extends the front by more than a hair."""
        slightly_dearer = cost + IMPROVEMENT * abs(cost)
        slightly_dirtier = emission + IMPROVEMENT * abs(emission)
        if not self._archive.covers(slightly_dearer, slightly_dirtier):
            self._incumbent.converged_at = self.iteration
            self._extended_at = self.evaluations
        self._archive.add(point, cost, emission)
