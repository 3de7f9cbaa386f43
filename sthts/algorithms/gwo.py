"""Grey wolf optimiser: Mirjalili, Mirjalili and Lewis (2014), Adv. Eng. Software 69, 46-61.

The leaders are the three best points so far. A step grows with a leader's distance from the
origin, so the method does far better where the optimum is at 0. docs/explanation/baselines.md has
figures.
"""

from typing import Annotated

import numpy as np
from pydantic import Field

from sthts.record import Array, Positive
from sthts.search import Population, Search

LEADERS = 3  # alpha, beta and delta


def gwo(search: Search, population: Annotated[Population, Field(ge=LEADERS)], a: Positive) -> None:
    x, values = search.sample(population)
    leaders, leader_values = _best_three(x, values)
    for _ in search.iterations():
        reach = a * (1 - search.progress)
        proposals = [_encircle(search, x, leader, reach) for leader in leaders]
        x = np.clip(sum(proposals) / LEADERS, search.lower, search.upper)
        values = search.evaluate(x)
        leaders, leader_values = _best_three(
            np.vstack([leaders, x]), np.concatenate([leader_values, values])
        )


def _best_three(x: Array, values: Array) -> tuple[Array, Array]:
    best = np.argsort(values, kind="stable")[:LEADERS]
    return x[best], values[best]


def _encircle(search: Search, x: Array, leader: Array, reach: float) -> Array:
    """leader - A |C leader - x|, with A in [-reach, reach] and C in [0, 2] for each variable."""
    step = reach * (2 * search.random(len(x)) - 1)
    weight = 2 * search.random(len(x))
    moved: Array = leader - step * np.abs(weight * leader - x)
    return moved
