"""The kernel's steps for stores.

`power` is one store's, by period and point, and is negative while it charges. One number for
both directions means that a store never charges and discharges at once.
"""

from typing import Any

from sthts.problems.compiled import step
from sthts.problems.kernels.score_rows import add_violation
from sthts.record import Array


@step
def _gain(store: Any, power: float) -> Any:
    """The MWh that a period at this power adds to the store."""
    return -power * (store.drawn_per_mw if power > 0 else store.stored_per_mw)


@step
def _power_for(store: Any, gain: float) -> Any:
    return -gain / (store.stored_per_mw if gain > 0 else store.drawn_per_mw)


@step
def _within_rating(store: Any, power: float) -> Any:
    return min(max(power, -store.charge_max), store.discharge_max)


@step
def decode_storage(x: Array, store: Any, power: Array, energy: Array) -> None:
    """Fill in the power that the points state. `energy` is a work array."""
    periods, points = power.shape
    last = periods - 1
    for k in range(points):
        energy[k] = store.e_initial
    for t in range(periods):
        if store.closes and t == last:
            for k in range(points):
                power[t, k] = _power_for(store, store.e_final - energy[k])
        else:
            for k in range(points):
                power[t, k] = _within_rating(store, x[store.first_variable + t, k])
                energy[k] += _gain(store, power[t, k])


@step
def limit_storage(
    store: Any, power: Array, t: int, energy: Array, least: Array, most: Array
) -> None:
    """Fill in the least and most power in period t that keep the final energy in reach.

    It is called for each period in turn, and brings `energy` to the start of that period.
    """
    periods, points = power.shape
    periods_left = periods - 1 - t
    can_gain = periods_left * _gain(store, -store.charge_max)
    can_lose = -periods_left * _gain(store, store.discharge_max)
    emptiest = max(store.e_final - can_gain, store.e_min)
    fullest = min(store.e_final + can_lose, store.e_max)
    for k in range(points):
        energy[k] = energy[k] + _gain(store, power[t - 1, k]) if t else store.e_initial
        least[k] = _within_rating(store, _power_for(store, fullest - energy[k]))
        most[k] = _within_rating(store, _power_for(store, emptiest - energy[k]))


@step
def score_storage(rule: Any, store: Any, power: Array, energy: Array, score: Array) -> None:
    """Add the violations of one store's limits. `energy` is a work array."""
    periods, points = power.shape
    price = rule.penalty
    for k in range(points):
        energy[k] = store.e_initial
    for t in range(periods):
        for k in range(points):
            energy[k] += _gain(store, power[t, k])
        add_violation(rule, power[t], -store.charge_max, store.discharge_max, price, score)
        add_violation(rule, energy, store.e_min, store.e_max, price, score)
    add_violation(rule, energy, store.e_final, store.e_final, price, score)
