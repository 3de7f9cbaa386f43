"""The thermal units' tables, and their variables: the powers of all units but the slack one."""

import numpy as np

from sthts.model.cost_curve import cost_curves
from sthts.model.least_cost import LeastCost
from sthts.problems.packing.arrays import NONE, Box, Records, Sharing, table_of
from sthts.problems.problem import SchedulingProblem


def pack_thermal(problem: SchedulingProblem, box: Box) -> Records:
    """A record for each unit. Their variables are added to `box`.

    While the load is balanced, a point and its repair keep a unit between `low` and `high`.
    """
    records: list[dict[str, float]] = []
    for name, curve in zip(problem.thermal, cost_curves(problem, ripple=True)):
        record = {"row": len(problem.hydro) + len(records), "first_variable": NONE}
        records.append(record | curve.coefficients | _limits(problem, name))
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
