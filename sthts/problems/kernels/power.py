"""The second kernel: from the water to every unit's power, and to each point's score.

`t` counts periods and `k` counts points, as in the first kernel. `power` is indexed by unit, period
and point. Its units are the plants from upstream down, then the thermal units, the renewable units
and the stores. Each of these kinds has its steps in the file of its name.
"""

from typing import Any

import numpy as np

from sthts.problems.compiled import Needed, calling_step, compiled, step
from sthts.problems.kernels.balance import (
    SHORTFALL,
    WORK_ROWS,
    balance_with_slack,
    find_shortfall,
    relieve_slack,
)
from sthts.problems.kernels.hydro import find_hydro_power, score_hydro
from sthts.problems.kernels.overgeneration import avoid_overgeneration
from sthts.problems.kernels.renewable import decode_renewable, limit_renewable, score_renewable
from sthts.problems.kernels.score_rows import (
    PENALTY,
    POWER_VIOLATION,
    SCORE_ROWS,
    VIOLATION,
    add_excess,
    rank,
)
from sthts.problems.kernels.storage import decode_storage, limit_storage, score_storage
from sthts.problems.kernels.thermal import (
    decode_thermal,
    limit_thermal,
    score_ramps,
    score_thermal,
    share_at_least_cost,
)
from sthts.problems.packing.arrays import Flexibility, PowerGrid, Records, Rivers, Sharing
from sthts.record import Array


@compiled
def dispatch(
    x: Array,
    discharge: Array,
    volume: Array,
    rivers: Rivers,
    grid: PowerGrid,
    giving_way: Needed,
    balancing: Needed,
    flexibility: Flexibility | None,
    sharing: Sharing | None,
) -> tuple[Array, Array]:
    """The score of each point, and the power of each unit.

    `giving_way` is needed if repair may change `discharge` to keep a plant within the load.
    `balancing` is needed if the slack unit causes losses, or if repair lets other units relieve
    it. Otherwise it simply takes the load that the others leave. `flexibility` is None in a
    system without ramp limits, renewable units and stores, whose steps are then not compiled.
    `sharing` is None unless the thermal load is shared at least cost.
    """
    rule = rivers.rules[0]
    points = x.shape[1]
    score = np.zeros((SCORE_ROWS, points))
    power = np.empty((rule.units, len(grid.periods), points))
    find_hydro_power(rivers, grid.segments, discharge, volume, power)
    if giving_way is not None:
        avoid_overgeneration(rivers, grid, discharge, power)
    score_hydro(rivers, discharge, volume, power, score)
    for unit in grid.units:
        decode_thermal(x, unit, power[unit.row])
    if flexibility is not None:
        _decode_flexible(x, rule, flexibility, power)

    if balancing is not None:
        _balance(rule, grid, flexibility, power, score)
    else:
        _leave_to_slack(rule, grid, power)
    if sharing is not None:
        share_at_least_cost(rule, grid.units, sharing, power)

    for unit in grid.units:
        score_thermal(rule, unit, grid.periods, power[unit.row], score)
    if flexibility is not None:
        _score_flexible(rule, grid.units, flexibility, power, score)
    rank(x, rule, score)
    return score, power


@calling_step
def _leave_to_slack(rule: Any, grid: PowerGrid, power: Array) -> None:
    points = power.shape[2]
    slack = rule.slack
    shortfall = np.empty(points)
    for t in range(len(grid.periods)):
        find_shortfall(grid.periods[t].load, grid.losses, power, t, shortfall)
        for k in range(points):
            power[slack, t, k] += shortfall[k]


@step
def _balance(
    rule: Any, grid: PowerGrid, flexibility: Flexibility | None, power: Array, score: Array
) -> None:
    """Meet the load period by period, since a period's powers limit those of the next.

    In repair the slack unit is relieved by the other thermal units, then by the renewable units,
    and last by the stores.
    """
    units, periods, points = power.shape
    losses = grid.losses
    by_unit = np.zeros((4, units, points))
    least, most, direction, energy = by_unit[0], by_unit[1], by_unit[2], by_unit[3]
    work = np.zeros((WORK_ROWS, points))
    for unit in grid.units:
        for k in range(points):
            least[unit.row, k] = unit.low
            most[unit.row, k] = unit.high
    thermal = (rule.first_thermal, rule.first_renewable)
    for t in range(periods):
        load = grid.periods[t].load
        if flexibility is not None and rule.repairs:
            _hold_to_limits(rule, grid.units, flexibility, power, t, energy, least, most)
        balance_with_slack(rule, load, losses, power, t, direction, work)
        if rule.repairs and len(grid.units) > 1:
            relieve_slack(rule, load, losses, power, t, thermal, least, most, direction, work)
        if flexibility is not None and rule.repairs:
            for kind in ((rule.first_renewable, rule.first_store), (rule.first_store, units)):
                if kind[0] < kind[1]:
                    relieve_slack(rule, load, losses, power, t, kind, least, most, direction, work)
        if rule.slack_loses:
            _score_shortfall(rule, work[SHORTFALL], score)


@step
def _score_shortfall(rule: Any, shortfall: Array, score: Array) -> None:
    price = rule.power_balance_price
    for k in range(len(shortfall)):
        unmet = abs(shortfall[k])
        score[VIOLATION, k] += unmet
        score[PENALTY, k] += price * unmet
    if rule.tells_power_from_water:
        add_excess(shortfall, 0.0, 0.0, score[POWER_VIOLATION])


@step
def _decode_flexible(x: Array, rule: Any, flexibility: Flexibility, power: Array) -> None:
    work = np.empty(x.shape[1])
    for index in range(len(flexibility.renewables)):
        decode_renewable(x, flexibility.renewables[index], power[rule.first_renewable + index])
    for store in flexibility.stores:
        decode_storage(x, store, power[store.row], work)


@step
def _hold_to_limits(
    rule: Any,
    thermal: Records,
    flexibility: Flexibility,
    power: Array,
    t: int,
    energy: Array,
    least: Array,
    most: Array,
) -> None:
    """Find what each unit can give in period t, and hold all but the slack unit to that."""
    for unit in thermal:
        limit_thermal(unit, power[unit.row], t, least[unit.row], most[unit.row])
    for index in range(len(flexibility.renewables)):
        row = rule.first_renewable + index
        limit_renewable(flexibility.renewables[index], t, least[row], most[row])
    for store in flexibility.stores:
        row = store.row
        limit_storage(store, power[row], t, energy[row], least[row], most[row])
    for row in range(rule.first_thermal, len(power)):
        if row != rule.slack:
            for k in range(power.shape[2]):
                power[row, t, k] = min(max(power[row, t, k], least[row, k]), most[row, k])


@step
def _score_flexible(
    rule: Any, thermal: Records, flexibility: Flexibility, power: Array, score: Array
) -> None:
    work = np.empty(power.shape[2])
    for unit in thermal:
        score_ramps(rule, unit, power[unit.row], work, score)
    for index in range(len(flexibility.renewables)):
        score_renewable(flexibility.renewables[index], power[rule.first_renewable + index], score)
    for store in flexibility.stores:
        score_storage(rule, store, power[store.row], work, score)
