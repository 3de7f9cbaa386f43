"""Particle swarm optimisation, as Fakhar et al. (2019) state it in eq. 1.

With `squeezing`, the box shrinks after each iteration as it does in improved APSO.
"""

import numpy as np

from sthts.algorithms.iapso import squeeze
from sthts.problems.compiled import on_first_call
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
    v, p, p_values = np.zeros_like(x), np.copy(x), values.copy()
    low, high = search.lower, search.upper
    for _ in search.iterations():
        e1, e2 = search.random(particles), search.random(particles)
        _fly(x, v, values, p, p_values, search.best, e1, e2, theta, alpha, beta, low, high)
        values = search.evaluate(x)
        if squeezing:
            low, high = squeeze(low, high, search.best)


@on_first_call
def _fly(
    x: Array, v: Array, values: Array, p: Array, p_values: Array, g: Array, e1: Array, e2: Array,
    theta: float, alpha: float, beta: float, low: Array, high: Array,
) -> None:  # fmt: skip
    """Eq. 1, in place, after bringing p up to date. In NumPy it outlasts the evaluation."""
    for d in range(len(g)):
        for i in range(len(x)):
            p[i, d] = x[i, d] if values[i] < p_values[i] else p[i, d]
        for i in range(len(x)):
            social, own = e1[i, d] * (g[d] - x[i, d]), e2[i, d] * (p[i, d] - x[i, d])
            v[i, d] = theta * v[i, d] + alpha * social + beta * own
            x[i, d] = min(max(x[i, d] + v[i, d], low[d]), high[d])
    for i in range(len(x)):
        p_values[i] = min(values[i], p_values[i])
