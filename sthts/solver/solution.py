"""What solving a system established."""

from dataclasses import dataclass
from typing import Literal

from sthts.fronts.reference import BoundedPoint, ReferenceFront
from sthts.model.physics import Schedule
from sthts.problems.problem import SchedulingProblem
from sthts.problems.reference import Reference

Status = Literal["optimal", "feasible", "infeasible", "unknown"]
Cause = Literal["time_limit", "precision", "solver_error", "contradiction"]


@dataclass(frozen=True)
class Progress:
    """Where a search stands. Either figure is None until there is one."""

    cost: float | None
    lower_bound: float | None


@dataclass(frozen=True)
class Solution:
    status: Status
    cost: float | None = None
    lower_bound: float | None = None
    schedule: Schedule | None = None
    cause: Cause | None = None  # why the status is neither "optimal" nor "infeasible"
    solver_error: str | None = None
    withdrawn_bound: float | None = None  # the solver's, which the schedule contradicts

    @property
    def proven(self) -> bool:
        return self.status == "optimal"

    def reference(self, problem: SchedulingProblem) -> Reference | None:
        if self.cost is None:
            return None
        return Reference(
            value=self.cost, bound=self.lower_bound, proven=self.proven, data=problem.digest
        )


@dataclass(frozen=True)
class FrontSolution:
    points: list[BoundedPoint]  # the cheapest first; none if no schedule was found
    schedules: list[Schedule]
    least_cost: Solution  # of each objective alone
    least_emission: Solution
    is_out_of_time: bool = False  # before the front had as many points as were wanted
    withdrawn_bounds: int = 0  # that a feasible schedule contradicts

    def reference(self, problem: SchedulingProblem) -> ReferenceFront | None:
        return ReferenceFront(points=self.points, data=problem.digest) if self.points else None
