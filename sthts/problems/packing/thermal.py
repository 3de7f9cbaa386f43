"""The thermal units' tables, and their variables: the powers of all units but the slack one."""

import numpy as np

from sthts.model.least_cost import LeastCost
from sthts.model.units import Emission
from sthts.problems.packing.arrays import NONE, Box, Records, Sharing, table_of
from sthts.problems.problem import SchedulingProblem


def pack_thermal(problem: SchedulingProblem, box: Box) -> Records:
    """A record for each unit. Their variables are added to `box`.

    While the load is balanced, a point and its repair keep a unit between `low` and `high`.
    """
    records = []
    for row, name in enumerate(problem.thermal, start=len(problem.hydro)):
        record = {"row": row, "first_variable": NONE}
        records.append(record | _costs(problem, name) | _limits(problem, name))
    units = table_of(
        records,
        floats="a b c d e eta delta p_min p_max low high rise fall p_initial",
        integers="row first_variable has_initial",
    )
    for name, unit in zip(problem.thermal, units):
        if problem.dispatch == "optimal":
            # The slack unit stands for them all until their load is shared out.
            unit["low"] = units["p_min"].sum() if name == problem.slack else 0.0
            unit["high"] = units["p_max"].sum() if name == problem.slack else 0.0
        elif name != problem.slack:
            unit["first_variable"] = len(box)
            box += [(unit["low"], unit["high"])] * problem.periods
    return units


def _costs(problem: SchedulingProblem, name: str) -> dict[str, float]:
    """A period's fuel cost and emission, merged by the objective's weights."""
    unit = problem.thermal[name]
    emission = unit.emission or Emission()
    fuel_weight = problem.hours * problem.fuel_weight
    emission_weight = problem.hours * problem.emission_weight
    return {
        "a": fuel_weight * unit.a + emission_weight * emission.alpha,
        "b": fuel_weight * unit.b + emission_weight * emission.beta,
        "c": fuel_weight * unit.c + emission_weight * emission.gamma,
        "d": fuel_weight * unit.d,
        "e": unit.e,
        "eta": emission_weight * emission.eta,
        "delta": emission.delta,
    }


def _limits(problem: SchedulingProblem, name: str) -> dict[str, float]:
    unit = problem.thermal[name]
    p_min, p_max = problem.power_limits(name)
    least_change, most_change = unit.ramp_limits(problem.hours)
    return {
        "p_min": p_min,
        "p_max": p_max,
        "low": p_min,
        "high": p_max,
        "rise": most_change,
        "fall": -least_change,
        "p_initial": unit.p_initial or 0.0,
        "has_initial": unit.p_initial is not None,
    }


def pack_sharing(problem: SchedulingProblem) -> Sharing | None:
    if problem.dispatch != "optimal" or len(problem.thermal) == 1:
        return None
    ripples, table_of_period = np.unique(problem.ripple, return_inverse=True)
    tables = [LeastCost.of(problem, ripple=bool(ripple)) for ripple in ripples]
    return Sharing(
        loads=tables[0].loads,
        shares=np.stack([table.shares for table in tables]),
        first_to_move=np.stack([table.balancing for table in tables]),
        table_of_period=table_of_period.astype(np.int64),
    )
