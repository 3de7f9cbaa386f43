"""The best schedule that SCIP finds, re-checked, with its lower bound."""

import math
import time
from dataclasses import dataclass
from typing import Literal

import numpy as np

from sthts.model.physics import Schedule, simulate
from sthts.problems.evaluators import Judgement, ScheduleEvaluator
from sthts.problems.problem import Reference, SchedulingProblem
from sthts.reference.exact import build

PROVEN_WITHIN = 1e-7  # relative distance between the re-checked cost and the bound


@dataclass(frozen=True)
class Solution:
    status: Literal["optimal", "feasible", "infeasible", "unknown"]
    cost: float | None
    lower_bound: float | None
    schedule: Schedule | None

    def reference(self, problem: SchedulingProblem) -> Reference | None:
        if self.cost is None:
            return None
        proven = self.status == "optimal"
        return Reference(
            value=self.cost, bound=self.lower_bound, proven=proven, data=problem.digest
        )


def solve(problem: SchedulingProblem, time_limit: float) -> Solution:
    """Where more hydro power can only help, a convex relaxation proves the optimum far sooner."""
    deadline = time.monotonic() + time_limit
    has_head = any(plant.power_coefficients for plant in problem.hydro.values())
    if has_head and not (problem.ripple.any() and any(u.d for u in problem.thermal.values())):
        solution = _solve(problem, time_limit, relaxed=True)
        if solution.status in ("optimal", "infeasible") or time.monotonic() >= deadline:
            return solution
    return _solve(problem, max(deadline - time.monotonic(), 0.0), relaxed=False)


def _solve(problem: SchedulingProblem, time_limit: float, relaxed: bool) -> Solution:
    model, columns = build(problem, relaxed)
    model.hideOutput()
    model.setParams({"limits/time": time_limit, "limits/gap": PROVEN_WITHIN / 2})
    model.optimize()
    if model.getStatus() == "infeasible":
        return Solution("infeasible", None, None, None)
    bound = None if model.isInfinity(abs(model.getDualbound())) else model.getDualbound()
    free = {"black_box": None, "encoding": "discharge", "constraints": "repair"}
    evaluator = ScheduleEvaluator(problem.model_copy(update=free))
    best: Judgement | None = None
    for found in model.getSols():
        values = {
            column: np.array([v if isinstance(v, float) else found[v] for v in variables])
            for column, variables in columns.items()
        }
        # Repair takes out what the solver's tolerance left; the readable physics then judges.
        judged = evaluator.judge(evaluator.encode(values))
        if judged.feasible and judged.cost < (best.cost if best else math.inf):
            best = judged
    if best is None:
        return Solution("unknown", None, bound, None)
    schedule = simulate(problem, {column: np.array(v) for column, v in best.solution.items()})
    proven = bound is not None and best.cost - bound <= PROVEN_WITHIN * max(abs(best.cost), 1.0)
    bound = None if bound is None else min(bound, best.cost)
    return Solution("optimal" if proven else "feasible", best.cost, bound, schedule)
