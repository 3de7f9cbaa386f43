"""A trial as a run of the store, and back."""

import math
import sys
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache

import numpy as np
from pydantic import TypeAdapter

from runner.score_kind import score_kind
from runner.tracking.backends.protocol import VERSIONS, Run
from runner.tracking.encoding.arm import StoredArm, arm_name
from runner.tracking.encoding.damage import reading
from runner.tracking.encoding.front import front_tags
from runner.tracking.encoding.tags import (
    PARENT,
    TAG_LENGTH,
    as_params,
    kind_tags,
    pack,
    unpack,
)
from sthts.arm import Arm
from sthts.problems.reference import Reference
from sthts.record import Array
from sthts.stats.sample import Sample
from sthts.trial import Trial, metrics_of, score_of, without_uncounted

ARM = "sthts.arm"
SOLUTION = "sthts.solution"
ERROR = "sthts.error"
TRACE = "sthts.trace"
_VERSIONS = TypeAdapter(dict[str, str])


@dataclass(frozen=True, slots=True)
class StoredTrial:
    run_id: str
    seed: int
    failed: bool
    metrics: dict[str, float]
    versions: str = "{}"  # JSON, as it is stored
    front: Array | None = field(default=None, compare=False)  # once `Store.measured` has read it

    @property
    def feasible(self) -> bool:
        return bool(self.metrics.get("feasible"))

    @property
    def score(self) -> float | None:
        return score_of(self.metrics)


def trial_run(arm: Arm, parent: StoredArm, trial: Trial, reference: Reference | None) -> Run:
    run = Run(f"{arm_name(arm)} seed={trial.seed}")
    run.start = run.end - round(1000 * trial.time_s)
    run.params = as_params(arm.params | {"seed": trial.seed})
    run.tags = kind_tags("trial", trial.versions) | arm_tags(parent)
    if trial.error:
        run.status = "FAILED"
        run.tags[ERROR] = trial.error[-TAG_LENGTH:].replace("\0", "")
        return run
    run.tags |= pack(SOLUTION, trial.solution)
    if trial.trace:
        run.tags[TRACE] = trial.trace
    if trial.front:
        run.tags |= front_tags(trial.front)
    metrics = metrics_of(trial)
    if reference and trial.feasible:
        metrics["gap"] = reference.gap(trial.cost)
        if reference.rules_out(trial.cost):
            run.tags[ERROR] = f"The cost lies below the proven bound of {reference.bound}."
    run.metrics = {name: value for name, value in metrics.items() if math.isfinite(value)}
    run.series = {score_kind(arm.problem).curve: trial.curve}
    return run


def arm_tags(parent: StoredArm) -> dict[str, str]:
    """Those by which a trial belongs to its arm."""
    return {ARM: parent.fingerprint, PARENT: parent.run.id}


def stored_trial(run: Run) -> StoredTrial:
    failed = run.status != "FINISHED" or "cost" not in run.metrics
    # A million trials share a few names and versions, which are then held once.
    metrics = {} if failed else {sys.intern(key): value for key, value in run.metrics.items()}
    versions = _readable(run.tags.get(VERSIONS, "{}"))
    return StoredTrial(
        run.id, int(run.params["seed"]), failed, without_uncounted(metrics), versions
    )


@cache
def _readable(versions: str) -> str:
    """A tag that was edited beyond reading records no versions, as a deleted one does."""
    try:
        _VERSIONS.validate_json(versions)
    except ValueError:
        return "{}"
    return versions


def unpack_solution(run: Run) -> dict[str, list[float]]:
    with reading(run, SOLUTION):
        return dict(unpack(SOLUTION, run))


def sample_of(label: str, stream: str, trials: Sequence[StoredTrial]) -> Sample:
    scores = {trial.seed: trial.score for trial in trials if trial.score is not None}
    failed = sum(trial.failed for trial in trials)
    return Sample(
        label,
        costs=np.array(list(scores.values())),
        seeds=np.array(list(scores), dtype=np.int64),
        stream=stream,
        infeasible=len(trials) - len(scores) - failed,
        failed=failed,
    )
