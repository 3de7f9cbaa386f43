"""The convex relaxation: the hydro plants, with the hull of the least thermal cost as objective.

SCIP sees the hull as supporting lines, which lie below the true cost. It also lets the plants waste
water. Both can only lower the optimum, so its bound holds. With many units the least cost is nearly
convex, and the bound is close. It assumes that only the balance ties thermal units and plants.
"""

import math
from dataclasses import dataclass

import numpy as np
import pyscipopt as scip

from sthts.model.cost_curve import CostCurve, cost_curves
from sthts.model.physics import Schedule
from sthts.model.system import System
from sthts.solver.formulation.hydro import add_hydro
from sthts.solver.formulation.programme import Programme, Term
from sthts.solver.scip.errors import SolverError, guarded, optimize
from sthts.solver.valve_points.cost_floor import SupportingLines

LINES = 60  # in each period. SCIP aborts the process on a model with tens of thousands
CLOSE_ENOUGH = 1e-6  # relative distance between SCIP's cost and its bound


@dataclass(frozen=True)
class HullSolution:
    bound: float
    releases: Schedule | None  # the columns of the hydro plants, to the solver's tolerance


def solve_hull(system: System, seconds: float) -> HullSolution:
    programme = Programme(system, relaxed=True)
    add_hydro(programme)
    rates = []
    for t in range(system.periods):
        rates.append(_thermal_rate(programme, cost_curves(system, bool(system.ripple[t])), t))
    programme.minimise(rates)

    model = programme.model
    model.hideOutput()
    model.setParam("nlp/disable", True)
    model.setParam("limits/gap", CLOSE_ENOUGH)
    model.setParam("limits/time", max(seconds, 0.0))
    try:
        with guarded():
            optimize(model)
    except SolverError:
        return HullSolution(-math.inf, None)
    if model.getStatus() == "userinterrupt":
        raise KeyboardInterrupt
    if model.getStatus() not in ("timelimit", "optimal", "gaplimit"):
        return HullSolution(-math.inf, None)  # only the whole model may call it infeasible
    releases = programme.schedule(model.getBestSol()) if model.getNSols() else None
    return HullSolution(programme.cost(model.getDualbound()), releases)


def _thermal_rate(programme: Programme, curves: list[CostCurve], t: int) -> Term:
    """Add the thermal load of period t, and give a bound on its objective per hour."""
    system = programme.system
    least = sum(curve.low for curve in curves)
    most = sum(curve.high for curve in curves)
    load = programme.variable(least, most, programme.scale.power)
    hydro = scip.quicksum(programme.columns[f"power_{name}"][t] for name in system.hydro)
    programme.equal(load + hydro, system.load[t], programme.scale.power)

    capacity = sum(system.power_limits(name)[1] for name in system.hydro)
    likely_loads = np.linspace(max(system.load[t] - capacity, least), system.load[t], LINES)
    lines = SupportingLines.touching(curves, likely_loads)
    rate = programme.variable(-math.inf, math.inf, programme.scale.rate)
    for price, intercept in zip(lines.prices.tolist(), lines.intercepts.tolist()):
        programme.at_most(intercept + price * load, rate, programme.scale.rate)
    return rate
