"""The fully informed particle swarm: Mendes, Kennedy and Neves (2004), IEEE TEVC 8(3), 204-210."""

import numpy as np

from sthts.record import Array, Count, NonNegative
from sthts.search import Population, Search


def fipso(
    search: Search, particles: Population, chi: NonNegative, phi: NonNegative, radius: Count
) -> None:
    x, values = search.sample(particles)
    v, p, p_values = np.zeros_like(x), np.copy(x), values
    radius = min(radius, max(particles // 2, 1))
    neighbours = [offset for offset in range(-radius, radius + 1) if offset]
    for _ in search.iterations():
        # Every neighbour on the ring pulls, not just the best one.
        pull = sum(search.random(particles) * (np.roll(p, k, axis=0) - x) for k in neighbours)
        v = chi * (v + phi / len(neighbours) * pull)
        x = np.clip(x + v, search.lower, search.upper)
        remember(p, p_values, x, search.evaluate(x))


def remember(p: Array, p_values: Array, x: Array, values: Array) -> None:
    """Bring each particle's own best position p up to date, in place."""
    better = values < p_values
    p[better], p_values[better] = x[better], values[better]
