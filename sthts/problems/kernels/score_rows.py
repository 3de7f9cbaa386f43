"""A point's score, to which each kind of unit adds its cost and its violations."""

import math
from typing import Any

import numpy as np

from sthts.problems.compiled import step
from sthts.record import Array

# The rows of a score.
VALUE = 0  # what an algorithm minimises
MERIT = 1  # what picks the best point on record: the value, but feasible points always come first
COST = 2
VIOLATION = 3  # summed over all constraints
POWER_VIOLATION = 4  # the part of that in MW, if the rules need to tell power from water
PENALTY = 5  # each violation times its price
SCORE_ROWS = 6


@step
def outside(value: float, low: float, high: float) -> float:
    return max(max(low - value, value - high), 0.0)


@step
def add_excess(values: Array, low: float, high: float, total: Array) -> None:
    for k in range(len(values)):
        total[k] += outside(values[k], low, high)


@step
def add_violation(
    rule: Any, values: Array, low: float, high: float, price: float, score: Array
) -> None:
    """Add how far each point's power or energy lies outside its limits, and the price of that."""
    for k in range(len(values)):
        excess = outside(values[k], low, high)
        score[VIOLATION, k] += excess
        score[PENALTY, k] += price * excess
    if rule.tells_power_from_water:
        add_excess(values, low, high, score[POWER_VIOLATION])


@step
def rank(x: Array, rule: Any, score: Array) -> None:
    """Fill in each point's merit and value."""
    variables, points = x.shape
    # min and max swallow NaN, so it is looked for at its source. The row is overwritten below.
    has_nan = score[MERIT]
    for variable in range(variables):
        for k in range(points):
            if math.isnan(x[variable, k]):
                has_nan[k] = 1.0

    ceiling = rule.ceiling
    violation_weight = rule.violation_weight
    tolerance = rule.tolerance
    power_tolerance = rule.power_tolerance
    water_tolerance = rule.water_tolerance
    penalises = rule.penalises
    for k in range(points):
        cost = score[COST, k]
        violation = score[VIOLATION, k]
        power_violation = score[POWER_VIOLATION, k]
        penalised = cost + score[PENALTY, k]
        feasible = (
            violation <= tolerance
            and power_violation <= power_tolerance
            and violation - power_violation <= water_tolerance
        )
        if has_nan[k] or math.isnan(penalised):
            merit = penalised = np.inf
        elif ceiling == np.inf:  # a black box
            merit = penalised
        elif feasible:
            merit = cost
        else:
            merit = ceiling + violation_weight * violation
        score[MERIT, k] = merit
        score[VALUE, k] = penalised if penalises else merit
