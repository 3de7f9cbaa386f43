"""The evidence on one problem, gathered from the store's references and trials, and weighed."""

import math
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass

from runner.tracking.encoding.arm import StoredArm
from runner.tracking.encoding.damage import if_damaged
from runner.tracking.encoding.trial import StoredTrial
from runner.tracking.standing import Evidence, Standing, is_checked, weigh
from sthts.problems.problem import Problem, is_feasible_solution
from sthts.problems.reference import Reference

IsLow = Callable[[float], bool]


@dataclass(frozen=True)
class StoredEvidence:
    """Trials and their solutions are read only where their cost could move the reference."""

    problem: Problem
    references: Sequence[tuple[Reference, int]]  # of any problem, each with its proof version
    arms: Sequence[StoredArm]  # on this problem
    trials_of: Callable[[StoredArm], Collection[StoredTrial]]
    solution_of: Callable[[str], dict[str, list[float]]]  # by run id

    def standing(
        self, trials: Collection[StoredTrial], matters: Callable[[float, Reference], bool]
    ) -> Standing:
        """`matters` says whether a trial of some cost counts against a claim."""
        solved: list[Reference] = []
        unchecked: list[Reference] = []
        for reference, proof_version in self.references:
            if reference.data != self.problem.digest:
                continue
            if is_checked(reference, proof_version):
                solved.append(reference)
            else:
                unchecked.append(Reference(value=reference.value))
        own = self.problem.reference
        claims = [claim for claim in (own, *solved, *unchecked) if claim]
        best = self._least_cost(trials, lambda cost: any(matters(cost, claim) for claim in claims))
        return weigh(own, Evidence(solved, unchecked, best))

    def _least_cost(self, trials: Collection[StoredTrial], is_low: IsLow) -> float | None:
        """The least cost of a feasible trial, if that is low."""
        least = self._least_among(trials, is_low)
        for arm in sorted((arm for arm in self.arms if not arm.penalties), key=_best_cost):
            if _best_cost(arm) >= least or not is_low(_best_cost(arm)):
                break
            least = min(least, self._least_among(self.trials_of(arm), is_low))
        return least if least < math.inf else None

    def _least_among(self, trials: Collection[StoredTrial], is_low: IsLow) -> float:
        costs = {trial.run_id: trial.metrics["cost"] for trial in trials if trial.feasible}
        for run_id in sorted(costs, key=costs.__getitem__):
            if not is_low(costs[run_id]):
                break
            # The release that stored it may have judged it with too wide a tolerance.
            with if_damaged("A trial cannot count as the best known schedule."):
                if is_feasible_solution(self.problem, self.solution_of(run_id)):
                    return costs[run_id]
        return math.inf


def _best_cost(arm: StoredArm) -> float:
    return arm.run.metrics.get("best", math.inf)
