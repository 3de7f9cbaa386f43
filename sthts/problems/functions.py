"""The test functions of Fakhar et al. (2019), Table 16, for any number of variables.

Each takes one row per variable and one column per point.
"""

import numpy as np

from sthts.record import Array


def michalewicz(x: Array) -> Array:
    i = np.arange(1, len(x) + 1)[:, None]
    return _sum(-np.sin(x) * np.sin(i * x**2 / np.pi) ** 20)


def rosenbrock(x: Array) -> Array:
    return _sum((1 - x[:-1]) ** 2 + 100 * (x[1:] - x[:-1] ** 2) ** 2)


def dejong(x: Array) -> Array:
    return _sum(x**2)


def eggcrate(x: Array) -> Array:
    return _sum(x**2 + 25 * np.sin(x) ** 2)


def _sum(terms: Array) -> Array:
    return np.asarray(terms.sum(axis=0))
