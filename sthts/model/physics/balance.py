"""The power balance: all units together meet the load and the losses."""

import numpy as np

from sthts.model.discharge_curve import quadratic_root
from sthts.model.physics.periods import Schedule
from sthts.model.system import System
from sthts.record import Array


def losses(system: System, schedule: Schedule) -> Array:
    """The MW lost in each period."""
    total = np.zeros(system.periods)
    for term in system.loss_terms:
        lost: Array | float = term.coefficient
        for unit in term.units:
            lost = lost * schedule[f"power_{unit}"]
        total = total + lost
    return total


def surplus(system: System, schedule: Schedule) -> Array:
    """The MW generated beyond the load and the losses."""
    total: Array = -np.array(system.load) - losses(system, schedule)
    for unit in system.units:
        total = total + schedule[f"power_{unit}"]
    return total


def balancing_power(system: System, schedule: Schedule, unit: str) -> Array:
    """The power of `unit` that leaves no surplus."""

    def surplus_at(power: float) -> Array:
        return surplus(system, {**schedule, f"power_{unit}": np.full(system.periods, power)})

    at_zero = surplus_at(0.0)
    if not system.causes_losses(unit):
        return -at_zero
    # The surplus is a parabola in the unit's power, so three values of it give the root.
    step = max(abs(load) for load in system.load) or 1.0
    below = surplus_at(-step)
    above = surplus_at(step)
    curvature = (above + below) / 2 - at_zero
    slope = (above - below) / 2
    return step * quadratic_root(curvature, slope, -at_zero)
