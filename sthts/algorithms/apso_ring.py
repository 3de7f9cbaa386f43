"""APSO in which a particle follows the best position that its neighbours on a ring have seen.

The update is eq. 2 of Fakhar et al. (2019); the ring is the lbest topology of Eberhart and
Kennedy (1995), Proc. Sixth Int. Symposium on Micro Machine and Human Science, 39-43.
"""

import numpy as np

from sthts.algorithms.apso import accelerate
from sthts.algorithms.fipso import remember
from sthts.record import Count, NonNegative, Share
from sthts.search import Population, Search, check_population


def apso_ring(
    search: Search,
    particles: Population,
    alpha: NonNegative,
    beta: Share,
    radius: Count,
    scaled: bool,
    decay: Share,
) -> None:
    x, values = search.sample(particles)
    p, p_values = np.copy(x), values
    own, radius = np.arange(particles), min(radius, particles // 2)
    check_population(particles, 2 * radius + 1)
    ring = (own[:, None] + np.arange(-radius, radius + 1)) % particles
    for n in search.iterations():
        leaders = ring[own, p_values[ring].argmin(axis=1)]
        x = accelerate(search, x, p[leaders], alpha * decay ** (n - 1), beta, scaled)
        x = np.clip(x, search.lower, search.upper)
        remember(p, p_values, x, search.evaluate(x))
