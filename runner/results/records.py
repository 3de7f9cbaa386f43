"""What a report is about: a problem, with the results of its arms."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from runner.score_kind import COST, ScoreKind, score_kind
from runner.tracking.encoding.arm import StoredArm
from runner.tracking.encoding.trial import StoredTrial
from runner.tracking.standing import refutes
from runner.tracking.store import Store
from sthts.checkup.findings import CheckUp
from sthts.errors import InputError
from sthts.fronts.scorer import FrontScorer
from sthts.problems.problem import Problem
from sthts.problems.reference import Reference
from sthts.stats.direction import Direction
from sthts.stats.sample import Reported, Sample


@dataclass(frozen=True)
class ArmResult:
    """An arm from the store, or with only a sample if it came from a file."""

    sample: Sample
    params: dict[str, Any] = field(default_factory=dict)
    trials: Sequence[StoredTrial] = ()
    target: str = ""  # the algorithm's function
    code: str = ""  # the digest of the code behind that function; empty if it is unknown
    curves: Sequence[Sequence[tuple[int, float]]] = ()  # from a file: each trial's steps and costs
    stored: StoredArm | None = None
    exported: Mapping[str, Sequence[float]] = field(default_factory=dict)  # by metric, from a file
    check_up: CheckUp | None = None  # None if the algorithm is shipped, or a file does not tell

    @property
    def label(self) -> str:
        return self.sample.label

    @property
    def failed_checks(self) -> list[str]:
        return self.check_up.failed if self.check_up else []

    def ran_other_code_than(self, other: "ArmResult") -> bool:
        """Whether the two look like one algorithm, although its code changed between them."""
        if not self.code or not other.code:
            return False
        same_name = self.params.get("algo") == other.params.get("algo")
        return (same_name or self.target == other.target) and self.code != other.code

    def mean(self, metric: str) -> float | None:
        values = [trial.metrics[metric] for trial in self.trials if metric in trial.metrics]
        values += self.exported.get(metric, [])
        return float(np.mean(values)) if values else None

    @cached_property
    def best(self) -> StoredTrial | None:
        scored = [trial for trial in self.trials if trial.score is not None]
        if not scored:
            return None
        direction = (score_kind(self.stored.problem) if self.stored else COST).direction
        return scored[int(direction.as_costs(self.sample.costs).argmin())]


@dataclass(frozen=True)
class ProblemResult:
    name: str
    arms: list[ArmResult]
    problem: Problem | None = None
    reference: Reference | None = None
    notes: list[str] = field(default_factory=list)
    withdrawn: Reference | None = None  # a bound that was held to be proven
    reported: list[Reported] = field(default_factory=list)  # arms known only by a table's figures
    published: list[Reported] = field(default_factory=list)  # the literature's, beside the arms
    score: ScoreKind = COST
    curve_steps: str = "Evaluations"  # what the steps of the arms' curves count
    front_scorer: FrontScorer | None = None  # of stored fronts; an export holds none
    refutes_front_bounds: bool = False  # then the scorer's reference has lost its bounds

    def __post_init__(self) -> None:
        if self.direction.maximise and self.reference:
            raise InputError(
                f"{self.name} is minimised, and its reference is a least cost. Drop maximise=true, "
                "or drop problem= if these scores are no costs of it."
            )
        if self.arms and self.reported:
            raise InputError(
                f"{self.name} has both single trials and a table's means. Give the trials as "
                "data=, and the table as published=."
            )

    @property
    def direction(self) -> Direction:
        return self.score.direction

    def arm(self, label: str) -> ArmResult:
        return next(arm for arm in self.arms if arm.label == label)

    def has_metric(self, metric: str) -> bool:
        return any(arm.mean(metric) is not None for arm in self.arms)

    @property
    def refutes_a_bound(self) -> bool:
        """Whether some of these trials lie below a bound that was withdrawn."""
        if self.refutes_front_bounds:
            return True
        if self.withdrawn is None:
            return False
        costs = [
            cost + arm.sample.rounding for arm in self.arms for cost in arm.sample.costs.tolist()
        ]
        return any(refutes(cost, self.withdrawn) for cost in costs)


@dataclass(frozen=True)
class Gathered:
    results: list[ProblemResult]
    store: Store | None = None  # if they came from one
    reading: dict[str, Any] | None = None  # how they were read, if they came from files
    corner: str = ""  # of the first file's table, with the roles of its columns
