"""Proven lower bounds on the least cost of a total thermal load, from grids.

`SupportingLines` prices the load, so that each unit is minimised alone. `CostFloor` runs a dynamic
programme over cells of power, and so also follows the cost where it is not convex.

Both assume that a unit's cost is smooth between its corners. If its second derivative is at most
M there, it sags by at most M w^2 / 8 below a chord of width w. Every bound here takes that off.
"""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import isotonic_regression

from sthts.model.cost_curve import CostCurve
from sthts.record import Array

UNIT_STEPS = 2_000  # of each unit's grid, for the lines
FLOOR_STEPS = 60_000  # over the range of the total load


@dataclass(frozen=True)
class SupportingLines:
    """No dispatch of a load D costs less per hour than intercept + price D, for any of these."""

    prices: Array
    intercepts: Array

    @classmethod
    def touching(cls, curves: list[CostCurve], loads: Array) -> Self:
        """The lines that touch the lower convex hull of the least cost at these loads."""
        prices = np.unique(marginal_prices(curves, loads))
        intercepts = np.zeros(len(prices))
        for curve in curves:
            powers, step = _nodes(curve)
            net_rates = curve.rate(powers) - prices[:, None] * powers
            intercepts += net_rates.min(axis=1) - _sag(curve, step)
        return cls(prices, intercepts)

    def at(self, load: float) -> float:
        return float(np.max(self.intercepts + self.prices * load))


def marginal_prices(curves: list[CostCurve], loads: Array) -> Array:
    """The slope of the least cost's lower convex hull at each load."""
    slopes = [np.empty(0)]
    widths = [np.empty(0)]
    for curve in curves:
        if curve.low < curve.high:
            powers, _ = _nodes(curve)
            width = np.diff(powers)
            # The rising series that is nearest to a curve's slopes is the slope of its hull.
            rising = isotonic_regression(np.diff(curve.rate(powers)) / width, weights=width)
            slopes.append(rising.x)
            widths.append(width)
    all_slopes = np.concatenate(slopes)
    if not len(all_slopes):
        return np.zeros(len(loads))
    merit_order = np.argsort(all_slopes)
    least_load = sum(curve.low for curve in curves)
    ends = least_load + np.cumsum(np.concatenate(widths)[merit_order])
    marginal = np.minimum(np.searchsorted(ends, loads), len(ends) - 1)
    return all_slopes[merit_order[marginal]]


@dataclass(frozen=True)
class CostFloor:
    """Short, overlapping lines that follow the least cost where it is not convex.

    Each unit's range is cut into cells. A dispatch belongs to the row k that is the sum of its
    cells' numbers. Its load D is then from low[k] to high[k], and it costs at least
    intercepts[k] + price D per hour. Any price is valid, and the marginal one is the tightest.
    """

    price: float
    intercepts: Array
    low: Array
    high: Array

    @classmethod
    def of(cls, curves: list[CostCurve], price: float, steps: int = FLOOR_STEPS) -> Self:
        step = sum(curve.high - curve.low for curve in curves) / steps or 1.0
        intercepts = np.zeros(1)
        for curve in curves:
            intercepts = _least_sums(intercepts, _least_in_cells(curve, price, step))
        low = sum(curve.low for curve in curves) + step * np.arange(len(intercepts))
        return cls(price, intercepts, low, low + step * len(curves))

    def only(self, rows: NDArray[np.bool_] | slice) -> "CostFloor":
        return CostFloor(self.price, self.intercepts[rows], self.low[rows], self.high[rows])

    def at(self, load: float) -> float:
        """The bound for one load, or minus infinity for a load that the units cannot serve."""
        rounding = 1e-12 * abs(load)
        rows = (self.low - rounding <= load) & (load <= self.high + rounding)
        if not rows.any():
            return -math.inf
        return float(self.intercepts[rows].min() + self.price * load)


def _nodes(curve: CostCurve) -> tuple[Array, float]:
    """A grid with the corners added, and its step."""
    powers, step = np.linspace(curve.low, curve.high, UNIT_STEPS + 1, retstep=True)
    return np.union1d(powers, curve.corners), float(step)


def _least_in_cells(curve: CostCurve, price: float, step: float) -> Array:
    """For each cell of the unit's range, a bound on its cost less the price of its power."""
    cells = max(math.ceil((curve.high - curve.low) / step), 1)
    edges = np.minimum(curve.low + step * np.arange(cells + 1), curve.high)
    at_edges = curve.rate(edges) - price * edges
    least = np.minimum(at_edges[:-1], at_edges[1:])
    corners = curve.corners
    cell_of_corner = np.minimum(np.searchsorted(edges, corners, side="right") - 1, cells - 1)
    np.minimum.at(least, cell_of_corner, curve.rate(corners) - price * corners)
    return least - _sag(curve, step)


def _least_sums(first: Array, second: Array) -> Array:
    """The min-plus convolution: for each k, the least first[i] + second[j] with i + j = k."""
    short, long = sorted((first, second), key=len)
    least = np.full(len(first) + len(second) - 1, np.inf)
    for i, value in enumerate(short):
        sums = least[i : i + len(long)]
        np.minimum(sums, long + value, out=sums)
    return least


def _sag(curve: CostCurve, width: float) -> float:
    """The most that the cost lies below a chord of this width that passes no corner."""
    return curve.curvature * width**2 / 8
