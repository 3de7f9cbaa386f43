"""The plants and stores of a system without losses, beside thermal units that follow courses."""

import math

import numpy as np
import pyscipopt as scip

from sthts.model import physics
from sthts.model.system import System
from sthts.record import Array
from sthts.solver.coupled.unit_trajectories import Course, UnitGrid
from sthts.solver.formulation.hydro import add_hydro
from sthts.solver.formulation.programme import Programme, Term
from sthts.solver.formulation.renewable import add_renewable
from sthts.solver.formulation.storage import add_storage
from sthts.solver.formulation.thermal import add_ramps
from sthts.solver.scip.subproblem import search_part

GAP = 1e-5


def reply_of_others(system: System, prices: Array, seconds: float) -> tuple[Course | None, float]:
    """The other units' best total powers, and a lower bound on their rate less their pay."""
    programme, rates, totals = _other_units(system)
    pay = scip.quicksum(price * total for price, total in zip(prices.tolist(), totals))
    programme.minimise([*rates, -pay])
    outcome = search_part(programme, seconds, GAP)
    if outcome.schedule is None:
        return None, -math.inf
    powers = np.zeros(system.periods)
    for name in _other_names(system):
        powers += outcome.schedule[f"power_{name}"]
    curtailment = system.fuel_weight * physics.curtailment_cost(system, outcome.schedule).sum()
    return Course(powers, curtailment / system.hours), outcome.bound / system.hours


def choice_of_courses(
    system: System, grids: dict[str, UnitGrid], courses: dict[str, list[Course]]
) -> Programme:
    """Each thermal unit takes one of its courses, and pays its steepest slope to stray from it."""
    programme, rates, totals = _other_units(system)
    power_unit = programme.scale.power
    for name, seen in courses.items():
        choices = [(programme.binary(), course) for course in seen]
        programme.equal(scip.quicksum(chosen for chosen, _ in choices), 1, unit=1.0)
        rates += [course.rate * chosen for chosen, course in choices]
        powers = []
        for t in range(system.periods):
            planned = scip.quicksum(float(course.powers[t]) * chosen for chosen, course in choices)
            power = programme.variable(*system.power_limits(name), power_unit)
            stray = programme.variable(0.0, math.inf, power_unit)
            programme.at_most(power - planned, stray, power_unit)
            programme.at_most(planned - power, stray, power_unit)
            rates.append(grids[name].steepest * stray)
            powers.append(power)
            totals[t] = totals[t] + power
        programme.columns[f"power_{name}"] = powers
        add_ramps(programme, name)
    for total, load in zip(totals, system.load):
        programme.equal(total, load, power_unit)
    programme.minimise(rates)
    return programme


def _other_units(system: System) -> tuple[Programme, list[Term], list[Term]]:
    """A relaxed programme of all but the thermal units, their rates, and their total powers."""
    programme = Programme(system, relaxed=True)
    add_hydro(programme)
    rates = add_renewable(programme)
    add_storage(programme)
    columns = [programme.columns[f"power_{name}"] for name in _other_names(system)]
    totals = [scip.quicksum(column[t] for column in columns) for t in range(system.periods)]
    return programme, rates, totals


def _other_names(system: System) -> list[str]:
    return [name for name in system.units if name not in system.thermal]
