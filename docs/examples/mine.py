"""An evolution strategy: sample around the best point, in steps that shrink."""

import numpy as np


def search(search, children: int, step: float):
    width = search.upper - search.lower
    search.sample(children)
    for _ in search.iterations():
        spread = step * (1 - search.progress) ** 4 * width
        x = search.best + spread * search.rng.standard_normal((children, search.dimension))
        search.evaluate(np.clip(x, search.lower, search.upper))
