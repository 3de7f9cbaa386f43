"""How a budget becomes a classic function's iterations, and its evaluations iterations again."""

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any

from sthts.classic.call import AUTO
from sthts.errors import InputError
from sthts.search import PAPER_SWARM, Budget

# A function that is told the budget's iterations ends by itself. In case it does not, it is ended
# after this many populations for each iteration.
MOST_POPULATIONS = 10


@dataclass(frozen=True)
class Pace:
    """The evaluations that a function spends before its first iteration, and in each."""

    at_start: float
    per_iteration: float

    def iteration_at(self, evaluations: int) -> int:
        """The iteration in which that evaluation falls; 0 before the first."""
        return max(math.ceil((evaluations - self.at_start) / self.per_iteration), 0)


@dataclass(frozen=True)
class IterationPlan:
    iterations: int | None  # what the function is told; None if it takes none, or a pace is lacking
    evaluations: int  # what it is told, if it takes them
    limit: int  # the evaluations after which it is ended


def follows_pace(names: Collection[str], settings: Mapping[str, Any], budget: Budget) -> bool:
    """Whether only a rehearsal tells its iterations. `names` are those in the call."""
    if "iterations" not in names or not budget.evaluations:
        return False
    if settings.get("iterations"):
        return bool(settings["iterations"] == AUTO)
    return not settings.get("population") and not budget.iterations


def plan_iterations(
    names: Collection[str], settings: Mapping[str, Any], budget: Budget, pace: Pace | None = None
) -> IterationPlan:
    budget = budget.resolved()
    if budget.stall:
        raise InputError(
            "budget.stall cannot end a classic function, which does not report its iterations. "
            "Drop it, and set budget.evaluations."
        )
    population = settings.get("population")
    iterations = None
    if follows_pace(names, settings, budget):
        iterations = _iterations_at(pace, budget) if pace else None
    elif "iterations" in names:
        iterations = settings.get("iterations", AUTO)
        if iterations in (None, AUTO):
            iterations = _iterations_allowed(budget, population)
    if not budget.iterations:
        assert budget.evaluations
        return IterationPlan(iterations, budget.evaluations, limit=budget.evaluations)

    populations = budget.iterations + 1  # one to start with
    evaluations = (population or PAPER_SWARM) * populations
    limit = evaluations
    if follows_pace(names, settings, budget) or (iterations and iterations <= budget.iterations):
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
    return min(limits)


def _iterations_at(pace: Pace, budget: Budget) -> int:
    assert budget.evaluations
    fitting = max(pace.iteration_at(budget.evaluations), 1)
    return min(fitting, budget.iterations or fitting)
