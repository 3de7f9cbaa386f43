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
MOST_HANGS = 3


class _InWorkers:
    """Makes an examiner's runs, until too many of them have hung."""

    def __init__(self, name: str, workers: Workers) -> None:
        self._title = f"The check-up of {name}"
        self._workers = workers
        self._hangs: list[ProbeError] = []

    def __call__(self, function: Callable[..., Any], *arguments: Any) -> Any:
        if len(self._hangs) == MOST_HANGS:
            return self._hangs[0]
        steps = partial(probe_steps, function, *arguments)
        timeout = min(TIMEOUT, self._workers.timeout or TIMEOUT)
        try:
            return self._workers.call(self._title, steps, timeout)
        except WorkerLost as lost:
            error = ProbeError(f"On a probe, its process {lost}.")
            if lost.timed_out:
                self._hangs.append(error)
            return error


def examine(
    algorithm: Algorithm, objectives: int, dimension: int | None, workers: Workers
) -> tuple[Examiner, CheckUp]:
    """Code that was written for one problem may run only with that one's `dimension`."""
    elsewhere = _InWorkers(algorithm.name, workers)
    examiner = Examiner(algorithm, objectives, elsewhere)
    found = examiner.check_up()
    if found.error and dimension:
        examiner = Examiner(algorithm, objectives, elsewhere, dimension)
        found = examiner.check_up()
    return examiner, found


def check_ups(arms: Sequence[Arm], workers: Workers) -> Iterator[tuple[Arm, CheckUp]]:
    """Each arm's outcome, from one check-up for each algorithm."""
    by_algorithm: dict[str, list[Arm]] = {}
    for arm in arms:
        by_algorithm.setdefault(_behaviour(arm), []).append(arm)
    for alike in by_algorithm.values():
        algorithm, problem = alike[0].algorithm, alike[0].problem
        examiner, found = examine(algorithm, problem.objectives, problem.dimension, workers)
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
