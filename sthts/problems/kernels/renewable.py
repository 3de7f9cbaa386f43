"""The kernel's steps for renewable units.

`unit` has a record for each period, and `power` is one unit's, by period and point.
"""

from sthts.problems.compiled import step
from sthts.problems.kernels.score_rows import COST
from sthts.problems.packing.arrays import Records
from sthts.record import Array


@step
def decode_renewable(x: Array, unit: Records, power: Array) -> None:
    periods, points = power.shape
    for t in range(periods):
        variable = unit[t].variable
        available = unit[t].available
        for k in range(points):
            power[t, k] = min(max(x[variable, k], 0.0), available)


@step
def limit_renewable(unit: Records, t: int, least: Array, most: Array) -> None:
    """Fill in the least and most power that the unit can give in period t."""
    available = unit[t].available
    for k in range(len(least)):
        least[k] = 0.0
        most[k] = available


@step
def score_renewable(unit: Records, power: Array, score: Array) -> None:
    """Add the cost of curtailment. Neither a point nor its repair can break the unit's limits."""
    periods, points = power.shape
    for t in range(periods):
        available = unit[t].available
        price = unit[t].curtailment_price
        for k in range(points):
            score[COST, k] += price * (available - power[t, k])
