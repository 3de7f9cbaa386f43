"""The subproblem of the units that are not thermal, and the master problem in whole numbers.

Both are SCIP models of the hydro plants, renewables and stores, and assume no losses. The
subproblem may waste water, and gives SCIP's lower bound rather than its best solution. So its part
of the Lagrangian bound holds however early it stops. The integer master gives only schedules.
"""

import math

import numpy as np
import pyscipopt as scip

from sthts.model import physics
from sthts.model.system import System
from sthts.record import Array
from sthts.solver.coupled.unit_trajectories import DynamicProgramme, Trajectory
from sthts.solver.formulation.hydro import add_hydro
from sthts.solver.formulation.programme import Programme, Term
from sthts.solver.formulation.renewable import add_renewable
from sthts.solver.formulation.storage import add_storage
from sthts.solver.formulation.thermal import add_ramps
from sthts.solver.scip.subproblem import solve_subproblem

GAP = 1e-5


def solve_other_units(
    system: System, prices: Array, seconds: float
) -> tuple[Trajectory | None, float]:
    """The other units' best total powers, and a lower bound on their rate less their pay."""
    programme, rates, totals = _other_units(system)
    pay = scip.quicksum(price * total for price, total in zip(prices.tolist(), totals))
    programme.minimise([*rates, -pay])
    outcome = solve_subproblem(programme, seconds, GAP)
    if outcome.schedule is None:
        return None, -math.inf
    powers = np.zeros(system.periods)
    for name in _other_names(system):
        powers += outcome.schedule[f"power_{name}"]
    curtailment = system.fuel_weight * physics.curtailment_cost(system, outcome.schedule).sum()
    return Trajectory(powers, curtailment / system.hours), outcome.bound / system.hours


def integer_master(
    system: System, grids: dict[str, DynamicProgramme], trajectories: dict[str, list[Trajectory]]
) -> Programme:
    """Each thermal unit takes one trajectory, and pays its steepest slope to stray from it."""
    programme, rates, totals = _other_units(system)
    power_unit = programme.scale.power
    for name, seen in trajectories.items():
        choices = [(programme.binary(), trajectory) for trajectory in seen]
        programme.equal(scip.quicksum(chosen for chosen, _ in choices), 1, unit=1.0)
        rates += [trajectory.rate * chosen for chosen, trajectory in choices]
        powers = []
        for t in range(system.periods):
            planned = scip.quicksum(
                float(trajectory.powers[t]) * chosen for chosen, trajectory in choices
            )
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
