"""Cuckoo search via Levy flights: Yang and Deb (2009), Proc. NaBIC, 210-214."""

import math

import numpy as np

from sthts.record import Array, Positive, Share
from sthts.search import Population, Search

# Mantegna's method for Levy steps with the exponent 1.5
LEVY = 1.5
SIGMA = (
    math.gamma(1 + LEVY)
    * math.sin(math.pi * LEVY / 2)
    / (math.gamma((1 + LEVY) / 2) * LEVY * 2 ** ((LEVY - 1) / 2))
) ** (1 / LEVY)


def cuckoo(search: Search, nests: Population, step: Positive, discovery: Share) -> None:
    rng = search.rng
    x, values = search.sample(nests)

    def keep_better(eggs: Array) -> None:
        eggs = np.clip(eggs, search.lower, search.upper)
        egg_values = search.evaluate(eggs)
        kept = egg_values <= values
        x[kept], values[kept] = eggs[kept], egg_values[kept]

    for _ in search.iterations():
        u, v, direction = rng.standard_normal((3, *x.shape))
        flight = SIGMA * u / np.abs(v) ** (1 / LEVY)
        keep_better(x + step * flight * direction * (x - search.best))
        found = rng.random(x.shape) < discovery
        walk = x[rng.permutation(nests)] - x[rng.permutation(nests)]
        keep_better(x + found * rng.random((nests, 1)) * walk)
