"""CMA-ES from Hansen's pycma, restarted with a doubled population whenever it stops.

Hansen and Ostermeier (2001), Evolutionary Computation 9(2), 159-195; the restarts are IPOP, from
Auger and Hansen (2005), Proc. IEEE Congress on Evolutionary Computation, 1769-1776.
"""

import math
from typing import Any

import numpy as np

from sthts.record import Positive
from sthts.search import Search

FULL_COVARIANCE_UP_TO = 500  # variables; past that, the matrix is diagonal
LARGEST = 2000


def cmaes(search: Search, sigma: Positive) -> None:
    size = 4 + int(3 * math.log(search.dimension))
    strategy = _start(search, sigma, size)
    for _ in search.iterations():
        if strategy.stop():
            size = min(2 * size, LARGEST)
            strategy = _start(search, sigma, size)
        asked = strategy.ask()
        # It searches without bounds, and a fold mirrors its points into the box.
        unit = np.abs((np.array(asked)[:, : search.dimension] + 1) % 2 - 1)
        values = search.evaluate(search.lower + (search.upper - search.lower) * unit)
        strategy.tell(asked, np.minimum(values, 1e100).tolist())


def _start(search: Search, sigma: float, size: int) -> Any:
    import cma

    options = {
        "popsize": size,
        "CMA_diagonal": search.dimension > FULL_COVARIANCE_UP_TO,
        "randn": lambda *shape: search.rng.standard_normal(shape),
        "seed": math.nan,  # leaves NumPy's global generator alone
        "verbose": -9,
        "signals_filename": "",
    }
    # pycma needs two variables at least.
    return cma.CMAEvolutionStrategy(search.rng.random(max(search.dimension, 2)), sigma, options)
