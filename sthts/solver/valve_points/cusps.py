"""The cusps of the least thermal cost: the loads that the units serve at valve points or limits.

With few units these are far cheaper than the loads between them, so a good schedule uses little
else. It assumes that plants can waste water, so that a load which costs more than a higher one is
of no use. The loads that are picked here only steer the searches; no bound depends on them.
"""

import numpy as np
from numpy.typing import NDArray

from sthts.model.cost_curve import total_rate
from sthts.model.least_cost import LeastCost
from sthts.record import Array
from sthts.solver.valve_points.water_values import LoadOptions

SPREAD_OPTIONS = 200


def cusp_options(table: LeastCost, price: float) -> LoadOptions:
    loads = table.unbalanced.sum(axis=1)
    order = np.argsort(loads)
    loads = loads[order]
    rates = total_rate(table.curves, table.unbalanced[order])
    useful = _cheaper_than_all_later(rates)
    cusps = useful[_dips(rates[useful] - price * loads[useful])]
    return LoadOptions(loads[cusps], rates[cusps])


def spread_options(table: LeastCost, price: float) -> LoadOptions:
    """The best load of each short stretch, whether or not the least cost has cusps."""
    loads = table.unbalanced.sum(axis=1)
    rates = total_rate(table.curves, table.unbalanced)
    net_rates = rates - price * loads
    stretches = np.array_split(np.argsort(loads), min(SPREAD_OPTIONS, len(loads)))
    best = [rows[np.argmin(net_rates[rows])] for rows in stretches]
    distinct, first = np.unique(loads[best], return_index=True)
    return LoadOptions(distinct, rates[best][first])


def _cheaper_than_all_later(rates: Array) -> NDArray[np.intp]:
    least_from_here = np.minimum.accumulate(rates[::-1])[::-1]
    return np.flatnonzero(rates < np.append(least_from_here[1:], np.inf))


def _dips(values: Array) -> NDArray[np.intp]:
    """The first place, and those where the values stop falling."""
    falls = np.diff(values) < 0
    falls_next = np.append(falls[1:], False)
    return np.flatnonzero(np.append(True, falls & ~falls_next))
