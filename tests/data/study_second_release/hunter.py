"""Samples around the best point, in steps that shrink."""

import numpy as np


def hunt(size, max_iter, lb, ub, dim, fobj, step):
    score = np.inf
    position = np.random.uniform(lb, ub)
    for t in range(max_iter):
        spread = step * (1 - t / max_iter) ** 4 * np.subtract(ub, lb)
        points = np.clip(position + spread * np.random.randn(size, dim), lb, ub)
        values = fobj(points)
        if values.min() < score:
            score = values.min()
            position = points[values.argmin()]
    return score, position
