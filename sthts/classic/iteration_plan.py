"""How a budget becomes a classic function's iterations, and its evaluations iterations again."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from sthts.classic.call import Call
from sthts.errors import InputError
from sthts.search import PAPER_SWARM, Budget

# A function that is told the budget's iterations ends by itself. In case it does not, it is ended
# after this many populations for each iteration.
MOST_POPULATIONS = 10


@dataclass(frozen=True)
class IterationPlan:
    iterations: int | None  # what the function is told; None if it does not take them
    evaluations: int  # what it is told, if it takes them
    limit: int  # the evaluations after which it is ended


def plan_iterations(call: Call, settings: Mapping[str, Any], budget: Budget) -> IterationPlan:
    budget = budget.resolved()
    if budget.stall:
        raise InputError(
            "budget.stall cannot end a classic function, which does not report its iterations. "
            "Drop it, and set budget.evaluations."
        )
    population = settings.get("population")
    iterations = None
    if "iterations" in call:
        iterations = settings.get("iterations") or _iterations_allowed(budget, population)
    if not budget.iterations:
        assert budget.evaluations
        return IterationPlan(iterations, budget.evaluations, limit=budget.evaluations)

    populations = budget.iterations + 1  # one to start with
    evaluations = (population or PAPER_SWARM) * populations
    limit = evaluations
    if iterations and iterations <= budget.iterations:
        limit = budget.evaluations or MOST_POPULATIONS * max(evaluations, PAPER_SWARM * populations)
    if budget.evaluations:
        evaluations = min(evaluations, budget.evaluations)
        limit = min(limit, budget.evaluations)
    return IterationPlan(iterations, evaluations, limit)


def _iterations_allowed(budget: Budget, population: int | None) -> int:
    limits = []
    if budget.iterations:
        limits.append(budget.iterations)
    if budget.evaluations and population:
        limits.append(max(budget.evaluations // population, 1))
    if not limits:
        raise InputError(
            "The function's iterations follow from budget.evaluations and algo.population, which "
            "is not set. Name the number of points 'population', or set algo.iterations."
        )
    return min(limits)


@dataclass(frozen=True)
class Pace:
    """The evaluations that a function spends before its first iteration, and in each."""

    at_start: float
    per_iteration: float

    def iteration_at(self, evaluations: int) -> int:
        """The iteration in which that evaluation falls; 0 before the first."""
        return max(math.ceil((evaluations - self.at_start) / self.per_iteration), 0)
