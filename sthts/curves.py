"""Convergence curves: steps, each with the best cost from there on."""

from collections.abc import Sequence
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

from sthts.record import Array

STORED_POINTS = 100

Curve = Sequence[tuple[int, float]]
Point = TypeVar("Point")


def few_enough_to_store(points: Sequence[Point]) -> list[Point]:
    """Evenly many are skipped, and the first and the last stay."""
    if len(points) <= STORED_POINTS:
        return list(points)
    kept = np.linspace(0, len(points) - 1, STORED_POINTS).round().astype(int)
    return [points[index] for index in kept]


def costs_at(wanted: ArrayLike, curve: Curve, before_the_first: float = np.inf) -> Array:
    """The best cost at each of the wanted steps. A curve that has ended keeps its last cost."""
    steps = [step for step, _ in curve]
    costs = np.array([before_the_first, *(cost for _, cost in curve)])
    steps_passed = np.searchsorted(steps, wanted, side="right")
    return np.asarray(costs[steps_passed])


def median_curve(curves: Sequence[Curve]) -> list[tuple[int, float]]:
    """It starts where most trials have a feasible point."""
    steps = few_enough_to_store(sorted({step for curve in curves for step, _ in curve}))
    if not steps:
        return []
    medians = np.median([costs_at(steps, curve) for curve in curves], axis=0)
    return [(step, float(cost)) for step, cost in zip(steps, medians) if np.isfinite(cost)]
