"""Particle swarm optimisation, as Fakhar et al. (2019) state it in eq. 1.

With `squeezing`, the box shrinks after each iteration as it does in improved APSO.
"""

import numpy as np

from sthts.algorithms.iapso import squeeze
from sthts.record import Array, NonNegative
from sthts.search import Population, Search


def pso(
    search: Search,
    particles: Population,
    theta: NonNegative,
    alpha: NonNegative,
    beta: NonNegative,
    squeezing: bool,
    redraw: bool,
) -> None:
    x, values = search.sample(particles, redraw)
    v, p, p_values = np.zeros_like(x), np.copy(x), values
    low, high = search.lower, search.upper
    for _ in search.iterations():
        e1, e2 = search.random(particles), search.random(particles)
        v = theta * v + alpha * e1 * (search.best - x) + beta * e2 * (p - x)
        x = np.minimum(np.maximum(x + v, low), high)
        remember(p, p_values, x, search.evaluate(x))
        if squeezing:
            low, high = squeeze(low, high, search.best)


def remember(p: Array, p_values: Array, x: Array, values: Array) -> None:
    """Bring each particle's own best position p up to date, in place."""
    np.copyto(p.T, x.T, where=values < p_values)
    np.minimum(values, p_values, out=p_values)
