"""Accelerated PSO: Fakhar et al. (2019), Applied Sciences 9(12), 2440, eq. 2."""

import numpy as np

from sthts.record import Array, NonNegative, Share
from sthts.search import Population, Search


def apso(
    search: Search,
    particles: Population,
    alpha: NonNegative,
    beta: Share,
    scaled: bool,
    decay: Share,
    redraw: bool,
) -> None:
    x, _ = search.sample(particles, redraw)
    for n in search.iterations():
        x = accelerate(search, x, search.best, alpha * decay ** (n - 1), beta, scaled)
        x = np.clip(x, search.lower, search.upper)
        search.evaluate(x)


def accelerate(
    search: Search, x: Array, g: Array, alpha: float, beta: float, scaled: bool
) -> Array:
    """Eq. 2: a step towards the best position g, with noise that is absolute unless `scaled`."""
    noise = alpha * (search.upper - search.lower) if scaled else alpha
    return (1 - beta) * x + beta * g + noise * (search.random(len(x)) - 0.5)
