"""Teaching-learning-based optimisation: Rao, Savsani and Vakharia (2011), Computer-Aided Design
43(3), 303-315.

The whole class moves at once in each phase, and duplicates are not removed, so an iteration costs
two evaluations a learner. A teaching factor of 2 pulls towards the origin, so the method does far
better where the optimum is at 0. docs/explanation/baselines.md has figures.
"""

from typing import Annotated

import numpy as np
from pydantic import Field

from sthts.algorithms.de import other_than
from sthts.record import Array
from sthts.search import Population, Search


def tlbo(search: Search, population: Annotated[Population, Field(ge=2)]) -> None:
    x, values = search.sample(population)
    for _ in search.iterations():
        _keep_better(search, x, values, _teach(search, x))
        _keep_better(search, x, values, _learn(search, x, values))


def _teach(search: Search, x: Array) -> Array:
    """x + r (teacher - T mean). The teacher is the best learner, and each draws T as 1 or 2."""
    learners = len(x)
    teaching_factor = search.rng.integers(1, 3, size=(learners, 1))
    lesson = search.best - teaching_factor * x.mean(axis=0)
    moved: Array = x + search.random(learners) * lesson
    return moved


def _learn(search: Search, x: Array, values: Array) -> Array:
    """Each learner moves away from a random partner that is worse, or else towards it."""
    learners = len(x)
    partner = other_than(search, learners, np.arange(learners))
    direction = np.where(values < values[partner], -1, 1)
    moved: Array = x + search.random(learners) * direction[:, None] * (x[partner] - x)
    return moved


def _keep_better(search: Search, x: Array, values: Array, moved: Array) -> None:
    moved = np.clip(moved, search.lower, search.upper)
    moved_values = search.evaluate(moved)
    kept = moved_values < values
    x[kept] = moved[kept]
    values[kept] = moved_values[kept]
