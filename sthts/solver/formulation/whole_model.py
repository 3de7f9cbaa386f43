"""The whole system as one programme: every unit, and each period's balance of power.

The exact model has the feasible schedules of the physics, at the same costs, so a bound on it holds
for the system. The relaxed one also lets water and power be wasted, which can only lower the
optimum. With `fixed` periods it is a restriction, whose bound says nothing of the system.
"""

import math

import pyscipopt as scip

from sthts.model.system import System
from sthts.solver import fields
from sthts.solver.formulation.cap import Cap
from sthts.solver.formulation.hydro import add_hydro
from sthts.solver.formulation.programme import Programme
from sthts.solver.formulation.renewable import add_renewable, curtailment_rates
from sthts.solver.formulation.storage import add_storage
from sthts.solver.formulation.thermal import FixedPeriods, add_thermal, thermal_rates

UNDERSTOOD = fields.BASICS.union(
    fields.RAMPS, fields.HYDRO, fields.RENEWABLE, fields.STORAGE, fields.LOSSES
)


def build(
    system: System, relaxed: bool, fixed: FixedPeriods | None = None, cap: Cap | None = None
) -> Programme:
    programme = Programme(system, relaxed)
    add_hydro(programme)
    rates = add_thermal(programme, fixed)
    rates += add_renewable(programme)
    add_storage(programme)
    for t in range(system.periods):
        _add_power_balance(programme, t)
    if cap:
        _add_cap(programme.measuring(cap.figure), cap.most, fixed)
    programme.minimise(rates)
    return programme


def _add_cap(programme: Programme, most: float, fixed: FixedPeriods | None) -> None:
    rates = thermal_rates(programme, fixed) + curtailment_rates(programme)
    programme.at_most(scip.quicksum(rates), most / programme.system.hours, programme.scale.rate)


def _add_power_balance(programme: Programme, t: int) -> None:
    system = programme.system
    power = {unit: programme.columns[f"power_{unit}"][t] for unit in system.units}
    losses = []
    for term in system.loss_terms:
        losses.append(term.coefficient * math.prod(power[unit] for unit in term.units))
    demand = system.load[t] + scip.quicksum(losses)
    supply = scip.quicksum(power.values())
    if losses:
        programme.equal_unless_wasted(demand, supply, programme.scale.power)
    else:
        programme.equal(demand, supply, programme.scale.power)  # linear, so waste would not ease it
