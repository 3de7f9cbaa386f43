"""Improved APSO: Fakhar et al. (2019), Applied Sciences 9(12), 2440, eqs. 2 to 7."""

import numpy as np

from sthts.algorithms.apso import accelerate
from sthts.record import Array, NonNegative, Share
from sthts.search import Population, Search


def iapso(
    search: Search,
    particles: Population,
    alpha: NonNegative,
    beta: Share,
    scaled: bool,
    decay: Share,
    redraw: bool,
) -> None:
    x, _ = search.sample(particles, redraw)
    low, high = search.lower, search.upper
    for n in search.iterations():
        x = accelerate(search, x, search.best, alpha * decay ** (n - 1), beta, scaled)
        x = np.clip(x, low, high)
        search.evaluate(x)
        low, high = squeeze(low, high, search.best)


def squeeze(low: Array, high: Array, g: Array) -> tuple[Array, Array]:
    """Eqs. 3 to 7: a box centred on g and at most half as wide. Eq. 7 is printed with a plus."""
    width = np.where(high > low, high - low, 1.0)  # a box that has closed stays closed
    g = np.clip(g, low, high)  # rounding can leave g a hair outside
    d_low, d_high = (g - low) / width, (high - g) / width
    return low + (g - low) * d_low, high - (high - g) * d_high
