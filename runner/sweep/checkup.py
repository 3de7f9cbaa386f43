"""Giving algorithms their check-up in worker processes, where a crash or a hang does no harm."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

import numpy as np

from runner.sweep.chunk import probe_steps
from runner.sweep.steps import WorkerLost
from runner.sweep.workers import Workers
from sthts.arm import Algorithm, Arm
from sthts.checkup.findings import CheckUp
from sthts.checkup.observation import PATIENCE_SECONDS, ProbeError
from sthts.checkup.procedure import Examiner
from sthts.record import fingerprint, flatten

# A run is asked to end at its next point. One that asks for none by this time is taken to hang.
TIMEOUT = 2 * PATIENCE_SECONDS


def examiner_of(algorithm: Algorithm, objectives: int, workers: Workers) -> Examiner:
    timeout = min(TIMEOUT, workers.timeout or TIMEOUT)

    def elsewhere(function: Callable[..., Any], *arguments: Any) -> Any:
        steps = partial(probe_steps, function, *arguments)
        try:
            return workers.call(f"The check-up of {algorithm.name}", steps, timeout)
        except WorkerLost as lost:
            return ProbeError(f"On a probe, its process {lost}.")

    return Examiner(algorithm, objectives, elsewhere)


def check_ups(arms: Sequence[Arm], workers: Workers) -> Iterator[tuple[Arm, CheckUp]]:
    """Each arm's outcome, from one check-up for each algorithm."""
    by_algorithm: dict[str, list[Arm]] = {}
    for arm in arms:
        by_algorithm.setdefault(_behaviour(arm), []).append(arm)
    for alike in by_algorithm.values():
        examiner = examiner_of(alike[0].algorithm, alike[0].problem.objectives, workers)
        found = examiner.check_up()
        for arm in alike:
            yield arm, examiner.for_dimension(found, arm.algorithm, arm.problem.dimension)


def _behaviour(arm: Arm) -> str:
    """A grid over the sizes of numbers is one algorithm. A switch or a sign may make another."""
    algorithm = arm.algorithm
    settings = {
        key: int(np.sign(value)) if type(value) in (int, float) else value
        for key, value in flatten(algorithm.settings).items()
    }
    call = algorithm.call.keys if algorithm.call else None
    return fingerprint([algorithm.code.digest, call, settings, arm.problem.objectives])
