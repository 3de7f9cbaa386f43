"""Differential evolution, DE/rand/1/bin: Storn and Price (1997), J. Global Optim. 11, 341-359."""

from typing import Annotated

import numpy as np
from numpy.typing import NDArray
from pydantic import Field

from sthts.record import Array, Positive, Share
from sthts.search import Population, Search

Indices = NDArray[np.int64]


def de(
    search: Search, population: Annotated[Population, Field(ge=4)], f: Positive, cr: Share
) -> None:
    x, values = search.sample(population)
    own = np.arange(population)
    for _ in search.iterations():
        r1 = other_than(search, population, own)
        r2 = other_than(search, population, own, r1)
        r3 = other_than(search, population, own, r1, r2)
        trial = cross(search, x, x[r1] + f * (x[r2] - x[r3]), cr)
        trial_values = search.evaluate(trial)
        kept = trial_values <= values
        x[kept], values[kept] = trial[kept], trial_values[kept]


def other_than(search: Search, size: int, *taken: Indices) -> Indices:
    """For each member, a uniform index below `size` that differs from its indices in `taken`."""
    index = search.rng.integers(size - len(taken), size=len(taken[0]))
    for skipped in np.sort(taken, axis=0):
        index += index >= skipped
    return index


def cross(search: Search, x: Array, mutant: Array, cr: Array | float) -> Array:
    """Binomial crossover. What leaves the box goes halfway from its parent to the edge."""
    crossed = search.rng.random(x.shape) < cr
    crossed[np.arange(len(x)), search.rng.integers(search.dimension, size=len(x))] = True
    trial = np.where(crossed, mutant, x)
    inside = np.minimum(np.maximum(trial, search.lower), search.upper)
    return np.where(inside == trial, trial, (inside + x) / 2)
