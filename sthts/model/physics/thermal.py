"""The physics of thermal units: their fuel, their emission and their limits."""

from collections.abc import Iterator

import numpy as np

from sthts.model.constraint import Constraint
from sthts.model.cost_curve import emission_terms, fuel_terms
from sthts.model.physics.periods import Schedule, delayed
from sthts.model.system import System
from sthts.record import Array


def fuel_cost(system: System, schedule: Schedule) -> Array:
    """The fuel bill of each period."""
    rate = np.zeros(system.periods)
    for name, unit in system.thermal.items():
        for term in fuel_terms(system, unit, schedule[f"power_{name}"], system.ripple):
            rate = rate + term
    return system.hours * rate


def emission(system: System, schedule: Schedule) -> Array:
    """The emission of each period."""
    rate = np.zeros(system.periods)
    for name, unit in system.thermal.items():
        if unit.emission:
            for term in emission_terms(unit.emission, schedule[f"power_{name}"]):
                rate = rate + term
    return system.hours * rate


def constraints(system: System, name: str, schedule: Schedule) -> Iterator[Constraint]:
    unit = system.thermal[name]
    power = schedule[f"power_{name}"]
    yield Constraint("thermal_power", name, "power", power, *system.power_limits(name))
    if unit.has_ramps:
        change = power - delayed(power, 1, unit.p_initial or 0.0)
        follows_a_power = np.ones(system.periods, dtype=bool)
        follows_a_power[0] = unit.p_initial is not None
        most_fall, most_rise = unit.ramp_limits(system.hours)
        yield Constraint("ramp", name, "power", change, most_fall, most_rise, follows_a_power)
