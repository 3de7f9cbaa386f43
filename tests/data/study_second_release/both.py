"""For two objectives: mutate random points of the front that the search has kept so far."""

import numpy as np


def search(search, children: int, step: float):
    width = search.upper - search.lower
    for _ in search.iterations():
        points, _ = search.front()
        if len(points) == 0:  # nothing has been feasible yet
            search.sample(children)
            continue
        parents = points[search.rng.integers(len(points), size=children)]
        x = parents + step * width * search.rng.standard_normal(parents.shape)
        search.evaluate(np.clip(x, search.lower, search.upper))
