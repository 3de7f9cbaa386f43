"""The best feasible schedule and the best lower bound so far, whichever method gave them.

The upper end is sure: a schedule counts only once the physics finds it feasible, and at the cost
that the physics gives. The lower end is as good as the method that proved it. If the two meet, that
is a proof, and if they cross, the bound is withdrawn.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from sthts.model import physics
from sthts.model.physics import Schedule
from sthts.model.sizes import Sizes
from sthts.problems.evaluators import ScheduleEvaluator
from sthts.problems.problem import SchedulingProblem
from sthts.problems.reference import BOUND_PRECISION
from sthts.solver.formulation.cap import Cap
from sthts.solver.formulation.programme import PEAK_RATE, Scaling
from sthts.solver.nearest_feasible import nearest_feasible
from sthts.solver.solution import Cause, Progress, Solution

PROVEN_WITHIN = 1e-7  # relative distance between the re-checked cost and the bound
SMALL_COST = 1e-3  # of the cost of serving the peak load throughout with the thermal units alone


@dataclass(frozen=True)
class Found:
    """A schedule that the physics finds feasible, and its cost."""

    schedule: Schedule
    cost: float


class Bracket:
    """The optimum lies between `bound` and `cost`. Each change of either goes to `report`.

    With a `cap`, both are for the schedules that keep it. `collect` is given every feasible
    schedule that turns up, whatever its cost and whether or not it keeps the cap.
    """

    def __init__(
        self,
        problem: SchedulingProblem,
        report: Callable[[Progress], None] | None = None,
        cap: Cap | None = None,
        collect: Callable[[Schedule], None] | None = None,
    ) -> None:
        repairing = {
            "black_box": None,
            "encoding": "discharge",
            "constraints": "repair",
            "dispatch": "searched",
        }
        self.problem = problem.model_copy(update=repairing)
        self.best: Found | None = None
        self.bound = -math.inf  # infinite for a system that has no schedule
        self.cap = cap
        self._report = report
        self._collect = collect
        self._evaluator = ScheduleEvaluator(self.problem, jit=False)
        self._small_cost = _small_cost(problem)

    @property
    def cost(self) -> float:
        return self.best.cost if self.best else math.inf

    @property
    def settled(self) -> bool:
        """Whether the schedule and the bound make a proof or contradict each other."""
        if self.best is None:
            return self.bound == math.inf
        return self.cost - self.bound <= PROVEN_WITHIN * self._size

    def offer(self, schedule: Schedule, claimed: float | None = None) -> None:
        """Take out what a solver's tolerance left, and keep the schedule if it is the cheapest.

        `claimed` is its cost as the solver has it, by default that of its columns as they stand.
        """
        if claimed is None:
            claimed = float(physics.objective(self.problem, schedule))
        self.offer_repaired(schedule)
        # Repair is quick, but it knows neither a sole thermal unit's limits nor the largest spills.
        if not self.reaches(claimed, PROVEN_WITHIN / 4):
            nearest = nearest_feasible(self.problem, schedule, self.cap)
            if nearest is not None:
                self.keep(nearest)

    def offer_repaired(self, schedule: Schedule) -> None:
        """The quick half of `offer`, which gives up on a schedule that repair cannot mend."""
        repaired = self._evaluator.judge(self._evaluator.encode(schedule))
        if repaired.feasible:
            columns = {name: np.array(values) for name, values in repaired.solution.items()}
            self.keep(physics.simulate(self.problem, columns))

    def keep(self, schedule: Schedule) -> None:
        """Take a schedule that is exactly feasible already, if it is the cheapest."""
        if self._collect:
            self._collect(schedule)
        if self.cap and not self.cap.allows(self.problem, schedule):
            return
        cost = float(physics.objective(self.problem, schedule))
        if cost < self.cost:
            self.best = Found(schedule, cost)
            self._tell()

    def raise_bound(self, bound: float) -> None:
        """`bound` must be proven for the whole problem, not for a restriction of it."""
        if bound > self.bound:
            self.bound = bound
            self._tell()

    def reaches(self, cost: float, within: float) -> bool:
        """Whether the best schedule costs no more than this, give or take a share `within`."""
        return self.best is not None and self.cost - cost <= within * abs(self.cost)

    def solution(self, cause: Cause, solver_error: str | None = None) -> Solution:
        """What is known. The cause and the error count only if the bracket is not settled."""
        schedule = self.best.schedule if self.best else None
        if not self.settled:
            known = self._progress()
            return Solution(
                status="feasible" if self.best else "unknown",
                cost=known.cost,
                lower_bound=known.lower_bound,
                schedule=schedule,
                cause=cause,
                solver_error=solver_error,
            )
        if self.best is None:
            return Solution("infeasible")
        if self.bound - self.cost > BOUND_PRECISION * self._size:
            return Solution(
                status="feasible",
                cost=self.cost,
                schedule=schedule,
                cause="contradiction",
                withdrawn_bound=self.bound,
            )
        # The bound is only as precise as the solver. Near zero, a share of it would not cover that.
        lower_bound = min(self.bound, self.cost - BOUND_PRECISION * self._small_cost)
        return Solution("optimal", self.cost, lower_bound, schedule)

    @property
    def _size(self) -> float:
        return max(abs(self.cost), self._small_cost)

    def _progress(self) -> Progress:
        return Progress(
            cost=self.best.cost if self.best else None,
            lower_bound=self.bound if math.isfinite(self.bound) else None,
        )

    def _tell(self) -> None:
        if self._report and not self.settled:
            self._report(self._progress())


def _small_cost(problem: SchedulingProblem) -> float:
    """Precision is relative to the cost, or to this if the cost is nearer to zero."""
    peak_rate = PEAK_RATE * Scaling.of(problem, Sizes.of(problem)).rate
    return SMALL_COST * problem.periods * problem.hours * peak_rate
