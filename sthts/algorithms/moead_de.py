"""MOEA/D-DE: Li and Zhang (2009), IEEE Trans. Evol. Comput. 13(2), 284-302.

Unlike in the paper, each member minimises a weighted sum of the normalised objectives, a child can
replace only its own parent, and there is no polynomial mutation.
"""

from typing import Annotated

import numpy as np
from pydantic import Field

from sthts.algorithms._decomposition import even_weights, spans
from sthts.algorithms.de import cross
from sthts.record import Array, Positive, Share
from sthts.search import Population, Search

__all__ = ["moead_de"]


def moead_de(
    search: Search,
    population: Annotated[Population, Field(ge=2)],
    neighbours: Annotated[int, Field(ge=2)],
    local_mating: Share,
    f: Positive,
    cr: Share,
) -> None:
    x, values = search.sample(population)
    for _ in search.iterations():
        base, first, second = _mates(search, x, neighbours, local_mating)
        children = cross(search, x, base + f * (first - second), cr)
        child_values = search.evaluate(children)

        weights = even_weights(population) / spans(values)
        kept = (weights * child_values).sum(axis=1) <= (weights * values).sum(axis=1)
        x[kept] = children[kept]
        values[kept] = child_values[kept]


def _mates(search: Search, x: Array, neighbours: int, local_mating: float) -> Array:
    """Three for each member. Its neighbours are those whose weights are nearest to its own."""
    population = len(x)
    neighbours = min(neighbours, population)
    first_neighbour = np.clip(np.arange(population) - neighbours // 2, 0, population - neighbours)
    shape = (3, population)
    near = first_neighbour + search.rng.integers(neighbours, size=shape)
    anywhere = search.rng.integers(population, size=shape)
    is_local = search.rng.random(shape) < local_mating
    return x[np.where(is_local, near, anywhere)]
