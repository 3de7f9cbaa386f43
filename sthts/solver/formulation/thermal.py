"""The exact model of the thermal units.

Each curved term is a variable that lies on or above its curve. The objective and a cap only ever
press it down, so that loses nothing. It assumes that every unit runs in every period.
"""

import math
from collections.abc import Collection
from dataclasses import dataclass
from itertools import pairwise

import pyscipopt as scip

from sthts.model import physics
from sthts.model.physics import Schedule
from sthts.solver.formulation.programme import Programme, Term


@dataclass(frozen=True)
class FixedPeriods:
    """In these periods, the thermal units keep the powers that they have in this schedule."""

    schedule: Schedule
    periods: Collection[int]


def add_thermal(programme: Programme, fixed: FixedPeriods | None = None) -> list[Term]:
    """Add every unit, and give the terms of their objective per hour."""
    rates = []
    for name in programme.system.thermal:
        rates += _add_unit(programme, name, fixed)
        add_ramps(programme, name)
    if fixed:
        rates += _fixed_rates(programme, fixed)
    return rates


def _add_unit(programme: Programme, name: str, fixed: FixedPeriods | None) -> list[Term]:
    system = programme.system
    powers = []
    rates = []
    for t in range(system.periods):
        if fixed and t in fixed.periods:
            kept = float(fixed.schedule[f"power_{name}"][t])
            powers.append(programme.variable(kept, kept, programme.scale.power))
            continue
        power = programme.variable(*system.power_limits(name), programme.scale.power)
        powers.append(power)
        rates += _rates(programme, name, power, t)
    programme.columns[f"power_{name}"] = powers
    return rates


def thermal_rates(programme: Programme, fixed: FixedPeriods | None) -> list[Term]:
    """The terms of the objective per hour, for units that are in the programme already."""
    rates = []
    for name in programme.system.thermal:
        for t, power in enumerate(programme.columns[f"power_{name}"]):
            if fixed is None or t not in fixed.periods:
                rates += _rates(programme, name, power, t)
    if fixed:
        rates += _fixed_rates(programme, fixed)
    return rates


def _rates(programme: Programme, name: str, power: Term, t: int) -> list[Term]:
    rates = []
    if programme.system.fuel_weight:
        rates.append(_fuel_rate(programme, name, power, t))
    if programme.system.emission_weight:
        rates.append(_emission_rate(programme, name, power))
    return rates


def add_ramps(programme: Programme, name: str) -> None:
    unit = programme.system.thermal[name]
    least_change, most_change = unit.ramp_limits(programme.system.hours)
    powers = programme.columns[f"power_{name}"]
    if unit.p_initial is not None:
        powers = [unit.p_initial, *powers]
    for before, after in pairwise(powers):
        if unit.ramp_down is not None:
            programme.at_most(least_change, after - before, programme.scale.power)
        if unit.ramp_up is not None:
            programme.at_most(after - before, most_change, programme.scale.power)


def _fixed_rates(programme: Programme, fixed: FixedPeriods) -> list[float]:
    system = programme.system
    fuel = system.fuel_weight * physics.fuel_cost(system, fixed.schedule)
    emission = system.emission_weight * physics.emission(system, fixed.schedule)
    return [float(fuel[t] + emission[t]) / system.hours for t in fixed.periods]


def _fuel_rate(programme: Programme, name: str, p: Term, t: int) -> Term:
    unit = programme.system.thermal[name]
    weight = programme.system.fuel_weight
    rate = weight * (unit.a + unit.b * p)
    if unit.c:
        rate += programme.at_least(weight * unit.c * p * p, programme.scale.rate)
    if unit.d and unit.e and programme.system.ripple[t]:
        rate += weight * unit.d * _ripple(programme, name, p)
    return rate


def _ripple(programme: Programme, name: str, p: Term) -> Term:
    """The sine of the valve-point term. Angles and sines need no scaling."""
    unit = programme.system.thermal[name]
    _, p_max = programme.system.power_limits(name)
    if programme.system.conventions.valve_points == "signed":
        return programme.at_least(scip.sin(unit.e * (unit.p_min - p)), unit=1.0)
    # Naming the nearest valve point lets the solver branch on it, and leaves one rising sine.
    nearest = programme.integer(most=round(unit.e * (p_max - unit.p_min) / math.pi))
    offset = unit.e * (p - unit.p_min) - math.pi * nearest
    distance = programme.variable(0.0, math.pi / 2, unit=1.0)
    programme.at_most(offset, distance, unit=1.0)
    programme.at_most(-offset, distance, unit=1.0)
    return programme.at_least(scip.sin(distance), unit=1.0)


def _emission_rate(programme: Programme, name: str, p: Term) -> Term:
    weight = programme.system.emission_weight
    curve = programme.system.thermal[name].emission
    assert curve is not None
    linear = curve.alpha + curve.beta * p
    curved = curve.gamma * p * p + curve.eta * scip.exp(curve.delta * p)
    return weight * linear + programme.at_least(weight * curved, programme.scale.rate)
