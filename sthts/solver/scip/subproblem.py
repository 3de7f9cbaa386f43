"""One quick branch and bound on a programme that is a part of the whole.

The settings trade the strength of the search for speed. They leave SCIP's dual bound valid for that
programme, and the caller must know what it means for the whole.
"""

import math
from dataclasses import dataclass

import pyscipopt as scip

from sthts.model.physics import Schedule
from sthts.solver.formulation.programme import Programme
from sthts.solver.scip.errors import SolverError, guarded, search_for


@dataclass(frozen=True)
class SubproblemResult:
    bound: float  # of the programme, which need not be one of the whole problem
    schedule: Schedule | None  # the solver's best, not yet re-checked


def solve_subproblem(programme: Programme, seconds: float, gap: float) -> SubproblemResult:
    """Search until the relative gap is this small. A search that fails has proved nothing."""
    model = programme.model
    model.hideOutput()
    model.setParam("limits/gap", gap)
    # A small programme is settled soonest by branching alone.
    model.setHeuristics(scip.SCIP_PARAMSETTING.FAST)
    model.setSeparating(scip.SCIP_PARAMSETTING.FAST)
    model.setPresolve(scip.SCIP_PARAMSETTING.FAST)
    model.setParam("nlp/disable", True)
    try:
        with guarded():
            search_for(model, max(seconds, 0.0))
    except SolverError:
        return SubproblemResult(-math.inf, None)
    schedule = programme.schedule(model.getBestSol()) if model.getNSols() else None
    return SubproblemResult(programme.cost(model.getDualbound()), schedule)
