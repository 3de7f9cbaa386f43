"""A user's algorithm that began as a copy of shipped ones, and kept their imports."""

import numpy as np

from sthts.errors import InputError
from sthts.fronts.points import non_dominated
from sthts.problems.compiled import on_first_call
from sthts.record import Array, Share
from sthts.search import Population, Search


def search(search: Search, particles: Population, pull: Share) -> None:
    if particles < 2:
        raise InputError("Give two particles or more.")
    x, values = search.sample(particles)
    for _ in search.iterations():
        leader = x[non_dominated(np.column_stack([values, x[:, 0]]))[0]]
        x = _towards(x, leader, pull)
        values = search.evaluate(x)


@on_first_call
def _towards(x: Array, leader: Array, pull: float) -> Array:
    return x + pull * (leader - x)
