"""What an algorithm is handed: the box, the random generator, and the only way to a cost."""

import math
from collections.abc import Iterator
from typing import Annotated

import numpy as np
from numpy.typing import ArrayLike
from pydantic import Field

from sthts.errors import InputError
from sthts.problems.evaluators import Evaluator
from sthts.record import Array, Count, Record

DEFAULT_ITERATIONS = 50
PAPER_SWARM = 200
MAX_REDRAWS = 100
MAX_POPULATION_CELLS = 20_000_000
IMPROVEMENT = 1e-6  # a smaller relative gain in an iteration counts as none

# The type of a setting that is a number of points. It is checked against the limit before a run.
Population = Annotated[int, Field(ge=1), "population"]


class Budget(Record):
    """A trial ends at the first limit that it meets."""

    iterations: Count | None = None
    evaluations: Count | None = None
    stall: Count | None = None

    def resolved(self) -> "Budget":
        if self.iterations or self.evaluations:
            return self
        return self.model_copy(update={"iterations": DEFAULT_ITERATIONS})


class BudgetSpent(BaseException):
    """Ends an algorithm from within. Not an Exception, so that no optimiser swallows it."""


def check_population(size: int, dimension: int) -> None:
    if size * dimension > MAX_POPULATION_CELLS:
        raise InputError(
            f"A population of {size:,} points with {dimension:,} variables exceeds the limit of "
            f"{MAX_POPULATION_CELLS:,} numbers. Use at most {MAX_POPULATION_CELLS // dimension:,}."
        )


class Search:
    """One trial's view of a problem. It counts evaluations and keeps the best point.

    A population has a point per row. Lower values are better; unless the problem is penalised,
    every infeasible point has a higher value than every feasible one. NaN has the value inf.
    """

    def __init__(self, evaluator: Evaluator, budget: Budget, rng: np.random.Generator) -> None:
        self.lower: Array = evaluator.lower.copy()
        self.upper: Array = evaluator.upper.copy()
        self.dimension = len(self.lower)
        self.rng = rng
        self.best: Array = (self.lower + self.upper) / 2
        self.best_value = math.inf
        self.evaluations = 0
        self.iteration = 0
        self._score = Score(self.best)
        self._evaluator, self._budget = evaluator, budget.resolved()
        self._limit = self._budget.evaluations or math.inf
        # An optimiser that never calls iterations() may spend what the paper's swarm would.
        self._allowance: float = self._budget.evaluations or PAPER_SWARM * (
            (self._budget.iterations or 0) + 1
        )

    @property
    def progress(self) -> float:
        """The share of the budget that is spent, from 0 to 1."""
        iterations = max(self.iteration - 1, 0) / (self._budget.iterations or math.inf)
        return max(iterations, min(self.evaluations / min(self._limit, self._allowance), 1.0))

    def iterations(self) -> Iterator[int]:
        """Count from 1 for as long as the budget lasts."""
        budget, score = self._budget, self._score
        self._allowance = math.inf
        while self.iteration < (budget.iterations or math.inf) and self.evaluations < self._limit:
            if self.iteration - score.converged_at >= (budget.stall or math.inf):
                return
            if not budget.iterations and self.iteration > 1000 + 10 * self.evaluations:
                raise RuntimeError("The algorithm iterates without calling search.evaluate.")
            self.iteration += 1
            yield self.iteration

    def random(self, size: int) -> Array:
        """Numbers uniform on [0, 1), one for each variable of `size` points."""
        check_population(size, self.dimension)
        # Column order: NumPy's loops then run along the points, and the kernel needs no copy.
        return self.rng.random((self.dimension, size)).T

    def sample(self, size: int, redraw: bool = False) -> tuple[Array, Array]:
        """Uniform points and their values.

        With `redraw`, on a problem that rejects infeasible points, these are drawn again: up to
        MAX_REDRAWS times, and for at most half of the evaluations.
        """
        x = self._draw(size)
        values = self.evaluate(x)
        ceiling = self._evaluator.ceiling
        bad = np.flatnonzero(values >= ceiling)
        for _ in range(MAX_REDRAWS if redraw and self._evaluator.rejects else 0):
            if not len(bad) or self.evaluations + size > self._limit / 2:
                break
            fresh = self._draw(size)
            scores = self._evaluator.score(fresh.T)
            good = np.flatnonzero(scores[0] < ceiling)[: len(bad)]
            # As if drawn one by one: points after the last one needed are not seen or counted.
            drawn = int(good[-1]) + 1 if len(good) == len(bad) else size
            self._record(fresh.T[:, :drawn], scores[:, :drawn])
            self._allowance += drawn
            x[bad[: len(good)]], values[bad[: len(good)]] = fresh[good], scores[0, good]
            bad = bad[len(good) :]
        return x, values

    def _draw(self, size: int) -> Array:
        return self.lower + (self.upper - self.lower) * self.random(size)

    def evaluate(self, population: ArrayLike) -> Array:
        """The value of each point. A point outside the box is scored at the nearest one inside."""
        points = np.asarray(population, dtype=np.float64)
        if points.ndim != 2 or points.shape[1] != self.dimension:
            raise ValueError(
                f"evaluate takes an array of shape (points, {self.dimension}), not {points.shape}. "
                "For one point, call search.objective."
            )
        if self.evaluations >= self._limit or self.evaluations >= self._allowance:
            raise BudgetSpent
        if not len(points):
            return np.empty(0)
        cut = self.evaluations + len(points) > self._limit
        x = points[: int(self._limit) - self.evaluations].T if cut else points.T
        scores = self._evaluator.score(x)
        self._record(x, scores)
        if cut:
            raise BudgetSpent
        values: Array = scores[0]
        return values

    def _record(self, x: Array, scores: Array) -> None:
        self.evaluations += x.shape[1]
        k, j = scores[:2].argmin(axis=1).tolist()
        value, merit, point = scores.item(0, k), scores.item(1, j), None
        if value < self.best_value:
            point = self._inside(x[:, k])
            self.best, self.best_value = point.copy(), value
        if merit < self._score.merit:
            point = self._inside(x[:, j]) if point is None or j != k else point
            self._score.improve(point, merit, self.evaluations, self.iteration)

    def _inside(self, point: Array) -> Array:
        return np.minimum(np.maximum(point, self._evaluator.lower), self._evaluator.upper)

    def objective(self, point: ArrayLike) -> float:
        """The value of one point, for optimisers that call back point by point."""
        return float(self.evaluate(np.reshape(point, (1, -1)))[0])


class Score:
    """The best point on record, and when it was found."""

    def __init__(self, point: Array) -> None:
        self.point, self.merit = point.copy(), math.inf
        self.curve: list[tuple[int, float]] = []  # (evaluations, merit) at each improvement
        self.converged_at = 0
        self._iteration, self._before = 0, math.inf

    def improve(self, point: Array, merit: float, evaluations: int, iteration: int) -> None:
        if iteration != self._iteration:
            self._iteration, self._before = iteration, self.merit
        if self._before - merit > IMPROVEMENT * abs(merit):
            self.converged_at = iteration
        self.point, self.merit = point, merit
        self.curve.append((evaluations, merit))
