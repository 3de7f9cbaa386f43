"""The physics in plain NumPy. This is the definition; the compiled evaluator is held to it.

A schedule maps column names such as "discharge_h1" to arrays whose last axis is the period.
Leading axes broadcast, so one call can simulate many variations of a schedule.
"""

from collections.abc import Iterator, Mapping

import numpy as np

from sthts.model.system import System
from sthts.model.units import Hydro
from sthts.record import Array

Schedule = Mapping[str, Array]
# A constraint's name, its unit, and by how much each period exceeds it (zero or less if it holds).
Excess = tuple[str, str | None, Array]


def simulate(system: System, given: Schedule) -> dict[str, Array]:
    """Every column of the schedule, from the independent ones in `given`.

    A plant is read from its discharge, else its volume, else its power. One thermal unit may be
    left out, and then balances the load. A sole thermal unit always does.
    """
    schedule: dict[str, Array] = {}
    for name in system.upstream_first:
        plant = system.hydro[name]
        spill = given.get(f"spill_{name}", np.zeros(system.periods))
        available = _arrivals(system, name, schedule) - spill
        discharge = _discharge(system, name, given, available)
        volume = plant.start + system.hours * np.cumsum(available - discharge, axis=-1)
        schedule[f"discharge_{name}"], schedule[f"spill_{name}"] = discharge, spill
        schedule[f"volume_{name}"] = volume
        schedule[f"power_{name}"] = _hydro_power(system, name, discharge, volume)
    for column in (f"power_{name}" for name in system.thermal):
        if column in given and len(system.thermal) > 1:
            schedule[column] = given[column]
    for column in {f"power_{name}" for name in system.thermal} - schedule.keys():
        schedule[column] = _balancing_power(system, schedule, column)
    return schedule


def _arrivals(system: System, name: str, schedule: Schedule) -> Array:
    arrivals = system.inflow(name)
    for other in system.upstream(name):
        release = schedule[f"discharge_{other}"] + schedule[f"spill_{other}"]
        arrivals = arrivals + delayed(release, system.hydro[other].delay, 0.0)
    return arrivals


def delayed(series: Array, periods: int, before: float) -> Array:
    """The series as it was `periods` ago."""
    shifted = np.full(series.shape, before)
    shifted[..., periods:] = series[..., : max(series.shape[-1] - periods, 0)]
    return shifted


def _discharge(system: System, name: str, given: Schedule, available: Array) -> Array:
    plant = system.hydro[name]
    if f"discharge_{name}" in given:
        return given[f"discharge_{name}"]
    if f"volume_{name}" in given:
        volume = given[f"volume_{name}"]
        return available - (volume - delayed(volume, 1, plant.start)) / system.hours
    power = given[f"power_{name}"]
    discharge = np.vectorize(plant.discharge_at, otypes=[float])(power)
    if plant.can_stop:
        discharge = np.where(power == 0, 0.0, discharge)
    return np.where(system.pumps(name), system.discharge_range(name)[0], discharge)


def _hydro_power(system: System, name: str, discharge: Array, volume: Array) -> Array:
    plant = system.hydro[name]
    if system.conventions.head_volume == "start":
        volume = delayed(volume, 1, plant.start)
    power = generation(plant, discharge, volume)
    if system.clips(name):
        power = np.maximum(power, 0.0)
    return np.where(system.pumps(name), -plant.pumping.power, power) if plant.pumping else power


def generation(plant: Hydro, q: Array, v: Array) -> Array:
    """The plant's formula for power, continued past its limits so that an excess has a size."""
    if plant.power_coefficients:
        c1, c2, c3, c4, c5, c6 = plant.power_coefficients
        return c1 * v**2 + c2 * q**2 + c3 * v * q + c4 * v + c5 * q + c6
    power = np.zeros_like(q)
    for index, segment in enumerate(plant.discharge_curve):
        inverse = segment.from_mw + _root(segment.q2, segment.q1, q - segment.q0)
        power = np.where(q >= segment.q0, inverse, power) if index else inverse
    return power


def power_range(plant: Hydro) -> tuple[float, float]:
    """Bounds on what the plant's formula gives within its limits of discharge and volume."""
    if not plant.power_coefficients:
        low, high = generation(plant, np.array(plant.running_range), np.zeros(2))
        return float(low), float(high)
    q, q_step = np.linspace(*plant.running_range, 41, retstep=True)
    v, v_step = np.linspace(plant.v_min, plant.v_max, 41, retstep=True)
    grid = generation(plant, q[:, None], v)
    c1, c2 = plant.power_coefficients[:2]
    between = (abs(c1) * v_step**2 + abs(c2) * q_step**2) / 4  # the most a parabola bulges
    return float(grid.min() - between), float(grid.max() + between)


def _root(a: Array | float, b: Array | float, c: Array) -> Array:
    """The x nearest zero with a x^2 + b x = c, in the form that stays exact as a vanishes."""
    return 2 * c / (b + np.sqrt(np.maximum(b * b + 4 * a * c, 0.0)))


def losses(system: System, schedule: Schedule) -> Array:
    power = {unit: schedule[f"power_{unit}"] for unit in system.units} | {None: np.ones(1)}
    terms = (b * power[i] * power[j] for i, j, b in system.loss_terms)
    return sum(terms, np.zeros(system.periods))


def _surplus(system: System, schedule: Schedule) -> Array:
    powers = (schedule[f"power_{unit}"] for unit in system.units)
    return sum(powers, -np.array(system.load) - losses(system, schedule))


def _balancing_power(system: System, schedule: Schedule, column: str) -> Array:
    """The surplus is quadratic in one unit's power, so three values of it give the root."""
    if not any(column.removeprefix("power_") in term for term in system.loss_terms):
        return -_surplus(system, {**schedule, column: np.zeros(system.periods)})
    step = max(abs(load) for load in system.load) or 1.0
    below, at, above = (
        _surplus(system, {**schedule, column: np.full(system.periods, power)})
        for power in (-step, 0.0, step)
    )
    return step * _root((above + below) / 2 - at, (above - below) / 2, -at)


def fuel_cost(system: System, schedule: Schedule) -> Array:
    """The fuel bill of each period."""
    rate = np.zeros(system.periods)
    for name, unit in system.thermal.items():
        p = schedule[f"power_{name}"]
        ripple = system.ripple * unit.d * np.sin(unit.e * (unit.p_min - p))
        if system.conventions.valve_points == "rectified":
            ripple = np.abs(ripple)
        rate = rate + unit.a + unit.b * p + unit.c * p**2 + ripple
    return system.hours * rate


def emission(system: System, schedule: Schedule) -> Array:
    """The emission of each period."""
    rate = np.zeros(system.periods)
    for name, unit in system.thermal.items():
        if e := unit.emission:
            p = schedule[f"power_{name}"]
            rate = rate + e.alpha + e.beta * p + e.gamma * p**2 + e.eta * np.exp(e.delta * p)
    return system.hours * rate


def objective(system: System, schedule: Schedule) -> Array:
    """What is minimised, over all periods."""
    total = system.fuel_weight * fuel_cost(system, schedule)
    if system.fuel_weight < 1:
        total = total + (1 - system.fuel_weight) * emission(system, schedule)
    return np.asarray(total.sum(axis=-1))


def excesses(system: System, schedule: Schedule) -> Iterator[Excess]:
    """Every constraint, whether it holds or not."""
    last = np.arange(system.periods) == system.periods - 1
    for name, plant in system.hydro.items():
        q, v = schedule[f"discharge_{name}"], schedule[f"volume_{name}"]
        generating = ~system.pumps(name)
        if plant.water_budget:
            yield "water_budget", name, last * np.abs(v)
        else:
            yield "volume", name, _outside(v, plant.v_min, plant.v_max)
            yield "final_volume", name, last * np.abs(v - plant.v_final)
        q_min, p_min = plant.floors
        yield "discharge", name, np.where(generating, _outside(q, q_min, plant.q_max or np.inf), 0)
        p = schedule[f"power_{name}"]
        yield "hydro_power", name, generating * _outside(p, p_min, plant.p_max)
        for low, high in system.zones(name):
            yield "prohibited_zone", name, generating * -_outside(q, low, high)
        if plant.pumping:
            yield "pumping", name, np.where(generating, 0, np.abs(q + plant.pumping.lift))
        spill_max = np.inf if system.conventions.spill else 0.0
        yield "spill", name, _outside(schedule[f"spill_{name}"], 0.0, spill_max)
    for name, unit in system.thermal.items():
        yield "thermal_power", name, _outside(schedule[f"power_{name}"], unit.p_min, unit.p_max)
    yield "power_balance", None, np.abs(_surplus(system, schedule))


def _outside(value: Array, low: float, high: float) -> Array:
    return np.maximum(low - value, value - high)


def violations(system: System, schedule: Schedule) -> dict[str, float]:
    """The summed excess of each kind of constraint, each in its own unit."""
    totals: dict[str, float] = {}
    for constraint, _, excess in excesses(system, schedule):
        totals[constraint] = totals.get(constraint, 0.0) + float(np.maximum(excess, 0.0).sum())
    return totals


def tolerance(system: System) -> float:
    """The summed violation that floating-point rounding alone can cause."""
    sizes = [p.water_budget or max(abs(p.v_min), abs(p.v_max)) for p in system.hydro.values()]
    return 1e-9 + 4e-15 * system.periods * (sum(sizes) + max(system.load))
