"""Whale optimisation algorithm: Mirjalili and Lewis (2016), Adv. Eng. Software 95, 51-67.

As in the authors' code, a whale draws one A and one C for all its variables. A step grows with the
prey's distance from the origin, so the method does far better where the optimum is at 0.
docs/explanation/baselines.md has figures.
"""

import numpy as np

from sthts.record import Array, NonNegative, Positive
from sthts.search import Population, Search


def woa(search: Search, population: Population, a: Positive, b: NonNegative) -> None:
    x, _ = search.sample(population)
    for _ in search.iterations():
        encircling = _encircle(search, x, reach=a * (1 - search.progress))
        spiralling = _spiral(search, x, b)
        encircles = search.rng.random((population, 1)) < 0.5
        x = np.where(encircles, encircling, spiralling)
        x = np.clip(x, search.lower, search.upper)
        search.evaluate(x)


def _encircle(search: Search, x: Array, reach: float) -> Array:
    """prey - A |C prey - x|. The prey is the best point if |A| < 1, and otherwise any whale."""
    whales = len(x)
    step = reach * (2 * search.rng.random((whales, 1)) - 1)
    weight = 2 * search.rng.random((whales, 1))
    any_whale = x[search.rng.integers(whales, size=whales)]
    prey = np.where(np.abs(step) < 1, search.best, any_whale)
    moved: Array = prey - step * np.abs(weight * prey - x)
    return moved


def _spiral(search: Search, x: Array, b: float) -> Array:
    """best + |best - x| exp(b l) cos(2 pi l), with l in [-1, 1]."""
    turns = 2 * search.rng.random((len(x), 1)) - 1
    spiral = np.exp(b * turns) * np.cos(2 * np.pi * turns)
    moved: Array = search.best + np.abs(search.best - x) * spiral
    return moved
