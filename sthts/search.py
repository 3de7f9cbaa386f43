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
_VALUE, _MERIT = 0, 1  # the rows of an evaluator's scores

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

    objectives = 1

    def __init__(self, evaluator: Evaluator, budget: Budget, rng: np.random.Generator) -> None:
        self.lower: Array = evaluator.lower.copy()
        self.upper: Array = evaluator.upper.copy()
        self.dimension = len(self.lower)
        self.rng = rng
        self.best: Array = (self.lower + self.upper) / 2
        self.best_value = math.inf
        self.evaluations = 0
        self.iteration = 0
        self._incumbent = Incumbent(self.best)
        self._evaluator = evaluator
        self._budget = budget.resolved()
        self._max_evaluations = self._budget.evaluations or math.inf
        self._max_iterations = self._budget.iterations or math.inf
        # An optimiser that never calls iterations() may spend what the paper's swarm would:
        # one swarm to start, and one for each iteration.
        swarms = (self._budget.iterations or 0) + 1
        self._allowance: float = self._budget.evaluations or PAPER_SWARM * swarms

    @property
    def progress(self) -> float:
        """The share of the budget that is spent, from 0 to 1."""
        by_iterations = max(self.iteration - 1, 0) / self._max_iterations
        by_evaluations = self.evaluations / min(self._max_evaluations, self._allowance)
        return max(by_iterations, min(by_evaluations, 1.0))

    def iterations(self) -> Iterator[int]:
        """Count from 1 for as long as the budget lasts."""
        self._allowance = math.inf
        while not self._has_ended():
            is_idling = self.iteration > 1000 + 10 * self.evaluations
            if is_idling and not self._budget.iterations:
                raise RuntimeError("The algorithm iterates without calling search.evaluate.")
            self.iteration += 1
            yield self.iteration

    def _has_ended(self) -> bool:
        stalled_for = self.iteration - self._incumbent.converged_at
        return (
            self.iteration >= self._max_iterations
            or self.evaluations >= self._max_evaluations
            or stalled_for >= (self._budget.stall or math.inf)
        )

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
        if redraw and self._evaluator.rejects:
            self._redraw(x, values)
        return x, values

    def _redraw(self, x: Array, values: Array) -> None:
        """Replace the infeasible points and their values, in place."""
        size = len(x)
        ceiling = self._evaluator.ceiling
        costs = values.reshape(size, self.objectives)[:, 0]
        infeasible = np.flatnonzero(costs >= ceiling)
        for _ in range(MAX_REDRAWS):
            if not len(infeasible) or self.evaluations + size > self._max_evaluations / 2:
                return
            fresh = self._draw(size)
            scores = self._evaluator.score(fresh.T)
            usable = np.flatnonzero(scores[_VALUE] < ceiling)[: len(infeasible)]
            # As if drawn one by one: points after the last one needed are not seen or counted.
            drawn = int(usable[-1]) + 1 if len(usable) == len(infeasible) else size
            self._record(fresh.T[:, :drawn], scores[:, :drawn])
            self._allowance += drawn
            replaced = infeasible[: len(usable)]
            x[replaced] = fresh[usable]
            values[replaced] = self._values(scores)[usable]
            infeasible = infeasible[len(usable) :]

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
        if self.evaluations >= min(self._max_evaluations, self._allowance):
            raise BudgetSpent
        if not len(points):
            return np.empty(0 if self.objectives == 1 else (0, self.objectives))
        left = self._max_evaluations - self.evaluations
        is_cut_short = len(points) > left
        if is_cut_short:
            points = points[: int(left)]
        scores = self._evaluator.score(points.T)
        self._record(points.T, scores)
        if is_cut_short:
            raise BudgetSpent
        return self._values(scores)

    def _values(self, scores: Array) -> Array:
        values: Array = scores[_VALUE]
        return values

    def _record(self, x: Array, scores: Array) -> None:
        """Count the points, which are the columns of `x`, and keep the best."""
        self.evaluations += x.shape[1]
        by_value, by_merit = scores[: _MERIT + 1].argmin(axis=1).tolist()
        value = scores.item(_VALUE, by_value)
        if value < self.best_value:
            self.best = self._inside(x[:, by_value])
            self.best_value = value
        merit = scores.item(_MERIT, by_merit)
        if merit < self._incumbent.merit:
            point = self._inside(x[:, by_merit])
            self._incumbent.improve(point, merit, self.evaluations, self.iteration)

    def _inside(self, point: Array) -> Array:
        return np.minimum(np.maximum(point, self._evaluator.lower), self._evaluator.upper)

    def objective(self, point: ArrayLike) -> float:
        """The value of one point, for optimisers that call back point by point."""
        x = self._as_column(point)
        if self.evaluations >= self._max_evaluations or self.evaluations >= self._allowance:
            raise BudgetSpent
        scores = self._evaluator.score(x)
        value: float = scores.item(_VALUE, 0)
        if value < self.best_value or scores.item(_MERIT, 0) < self._incumbent.merit:
            self._record(x, scores)
        else:
            self.evaluations += 1  # most points improve on nothing, and are only counted
        return value

    def _as_column(self, point: ArrayLike) -> Array:
        x = np.asarray(point, np.float64).reshape(-1, 1)
        if len(x) != self.dimension:
            raise ValueError(
                f"objective takes one point of {self.dimension} variables, not {len(x)} numbers. "
                "For a population, call search.evaluate."
            )
        return x


class Incumbent:
    """The point that the trial would end with now, and when it was found.

    It has the least merit, which is the value without any penalty that stands in for a constraint.
    """

    def __init__(self, point: Array) -> None:
        self.point = point.copy()
        self.merit = math.inf
        self.curve: list[tuple[int, float]] = []  # (evaluations, merit) at each improvement
        self.converged_at = 0
        self._iteration = 0
        self._merit_before_iteration = math.inf

    def improve(self, point: Array, merit: float, evaluations: int, iteration: int) -> None:
        if iteration != self._iteration:
            self._iteration = iteration
            self._merit_before_iteration = self.merit
        if self._merit_before_iteration - merit > IMPROVEMENT * abs(merit):
            self.converged_at = iteration
        self.point = point
        self.merit = merit
        self.curve.append((evaluations, merit))


Score = Incumbent  # the name under which it was first released
